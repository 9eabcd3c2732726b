#include <secant/autodiff/real.hpp>

#include <numbers>

namespace secant::autodiff {
namespace {

// Small whole powers are the common ones, and multiplying is many times faster than std::pow.
double power(double base, double exponent) {
  if (!(exponent >= 0 && exponent <= 8) || exponent != static_cast<int>(exponent)) {
    return std::pow(base, exponent);
  }
  double result = 1;
  for (int k = 0; k < static_cast<int>(exponent); ++k) {
    result *= base;
  }
  return result;
}

Real error_function(const Real& a, double result, double sign) {
  const double slope = sign * 2 * std::numbers::inv_sqrtpi * std::exp(-a.value() * a.value());
  return a.chain(result, slope, -2 * a.value() * slope);
}

// For a function whose derivative is `sign` / sqrt(radicand), where the radicand is a constant plus `bend` a^2.
Real inverse_function(const Real& a, double result, double sign, double radicand, double bend) {
  const double slope = sign / std::sqrt(radicand);
  return a.chain(result, slope, -bend * a.value() * slope / radicand);
}

}  // namespace

Real operator/(const Real& a, const Real& b) {
  const double inverse = 1 / b.value();
  const double quotient = a.value() / b.value();
  return Real::chain(a, b, quotient, inverse, -quotient * inverse, 0, -inverse * inverse,
                     2 * quotient * inverse * inverse);
}

Real pow(const Real& base, double exponent) {
  const double v = base.value();
  const double p = exponent;
  return base.chain(power(v, p), p == 0 ? 0 : p * power(v, p - 1),
                    p == 0 || p == 1 ? 0 : p * (p - 1) * power(v, p - 2));
}

Real pow(const Real& base, const Real& exponent) {
  if (exponent.id() == 0) {
    return pow(base, exponent.value());
  }
  const double v = base.value();
  const double p = exponent.value();
  const double result = power(v, p);
  const double logarithm = v == 0 && p > 0 ? 0 : std::log(v);  // 0^p is 0 for every such p.
  const double lower = power(v, p - 1);
  return Real::chain(base, exponent, result, p * lower, result * logarithm, p == 1 ? 0 : p * (p - 1) * power(v, p - 2),
                     lower * (1 + p * logarithm), result * logarithm * logarithm);
}

Real sqrt(const Real& a) {
  const double root = std::sqrt(a.value());
  return a.chain(root, 0.5 / root, -0.25 / (root * a.value()));
}

Real cbrt(const Real& a) {
  const double root = std::cbrt(a.value());
  const double slope = 1 / (3 * root * root);
  return a.chain(root, slope, -2 * slope / (3 * a.value()));
}

Real exp(const Real& a) {
  const double e = std::exp(a.value());
  return a.chain(e, e, e);
}

Real expm1(const Real& a) {
  const double e = std::exp(a.value());
  return a.chain(std::expm1(a.value()), e, e);
}

Real log(const Real& a) {
  const double inverse = 1 / a.value();
  return a.chain(std::log(a.value()), inverse, -inverse * inverse);
}

Real log1p(const Real& a) {
  const double inverse = 1 / (1 + a.value());
  return a.chain(std::log1p(a.value()), inverse, -inverse * inverse);
}

Real sin(const Real& a) {
  const double s = std::sin(a.value());
  return a.chain(s, std::cos(a.value()), -s);
}

Real cos(const Real& a) {
  const double c = std::cos(a.value());
  return a.chain(c, -std::sin(a.value()), -c);
}

Real tan(const Real& a) {
  const double t = std::tan(a.value());
  return a.chain(t, 1 + t * t, 2 * t * (1 + t * t));
}

Real asin(const Real& a) {
  return inverse_function(a, std::asin(a.value()), 1, (1 - a.value()) * (1 + a.value()), -1);
}

Real acos(const Real& a) {
  return inverse_function(a, std::acos(a.value()), -1, (1 - a.value()) * (1 + a.value()), -1);
}

Real asinh(const Real& a) {
  return inverse_function(a, std::asinh(a.value()), 1, a.value() * a.value() + 1, 1);
}

Real acosh(const Real& a) {
  return inverse_function(a, std::acosh(a.value()), 1, (a.value() - 1) * (a.value() + 1), 1);
}

Real atan(const Real& a) {
  const double slope = 1 / (1 + a.value() * a.value());
  return a.chain(std::atan(a.value()), slope, -2 * a.value() * slope * slope);
}

Real atanh(const Real& a) {
  const double slope = 1 / ((1 - a.value()) * (1 + a.value()));
  return a.chain(std::atanh(a.value()), slope, 2 * a.value() * slope * slope);
}

Real atan2(const Real& y, const Real& x) {
  const double radius = std::hypot(x.value(), y.value());
  const double dy = x.value() / radius / radius;
  const double dx = -y.value() / radius / radius;
  return Real::chain(y, x, std::atan2(y.value(), x.value()), dy, dx, 2 * dy * dx, dx * dx - dy * dy, -2 * dy * dx);
}

Real sinh(const Real& a) {
  const double s = std::sinh(a.value());
  return a.chain(s, std::cosh(a.value()), s);
}

Real cosh(const Real& a) {
  const double c = std::cosh(a.value());
  return a.chain(c, std::sinh(a.value()), c);
}

Real tanh(const Real& a) {
  const double t = std::tanh(a.value());
  // 1 - t^2 cancels where t is near 1.
  const double slope = std::abs(t) < 0.99 ? 1 - t * t : 1 / power(std::cosh(a.value()), 2);
  return a.chain(t, slope, -2 * t * slope);
}

Real erf(const Real& a) {
  return error_function(a, std::erf(a.value()), 1);
}

Real erfc(const Real& a) {
  return error_function(a, std::erfc(a.value()), -1);
}

Real hypot(const Real& a, const Real& b) {
  const double radius = std::hypot(a.value(), b.value());
  if (radius == 0) {
    return 0;
  }
  const double da = a.value() / radius;
  const double db = b.value() / radius;
  return Real::chain(a, b, radius, da, db, db * db / radius, -da * db / radius, da * da / radius);
}

Real abs(const Real& a) {
  return a.chain(std::abs(a.value()), a.value() > 0 ? 1 : a.value() < 0 ? -1 : 0, 0);
}

Real min(const Real& a, const Real& b) {
  return a.value() <= b.value() || std::isnan(a.value()) ? a : b;
}

Real max(const Real& a, const Real& b) {
  return a.value() >= b.value() || std::isnan(a.value()) ? a : b;
}

}  // namespace secant::autodiff
