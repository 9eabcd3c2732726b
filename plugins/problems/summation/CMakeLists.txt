secant_part(summation)
