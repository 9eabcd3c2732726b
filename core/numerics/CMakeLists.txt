secant_part(numerics PUBLIC Secant::sdk)
