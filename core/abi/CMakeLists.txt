secant_part(abi)
