#include "logistic.hpp"

#include <secant/sdk/plugin.hpp>

SECANT_PLUGIN(secant::problems::Logistic)
