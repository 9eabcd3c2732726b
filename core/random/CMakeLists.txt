secant_part(random)
