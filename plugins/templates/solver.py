from typing import Annotated

import secant


@secant.solver("my-plugin")
def minimize(run: secant.Run, x: secant.Array,
             shrink: Annotated[float, "the factor on a step that is too long", secant.Range(above=0, below=1)] = 0.5,
             ) -> None:
    """Gradient descent with backtracking"""
    f, gradient = run.evaluate(x)
    step = 1.0
    while run.accept(x, f, gradient):
        step /= shrink
        while not run.value(x - step * gradient) < f - 1e-4 * step * (gradient @ gradient):  # NaN is too long too.
            step *= shrink
            if step < 1e-20:
                raise secant.Stalled("no step lowers f")
        x = x - step * gradient
        f, gradient = run.evaluate(x)
