"""What hjsolve raises, and what it warns with."""


class Error(Exception):
    """Any failure of hjsolve. It has the message that the program would print."""

    is_bad_input: bool = False
    """Whether the model was refused, and not a run cut short."""


class InputError(Error, ValueError):
    """The input cannot be solved as it is given. The program's exit status would be 2."""

    is_bad_input = True


class RunError(Error, RuntimeError):
    """A run had started, and could not finish. The program's exit status would be 3."""


class SolverWarning(UserWarning):
    """Why a result may not be the viscosity solution. `hjsolve explain CODE` gives the remedy."""

    code: str
    """The name of the warning's entry in the manual."""

    def __init__(self, message: str, code: str = "") -> None:
        """The message ends with the code in brackets, as the program prints it."""
        super().__init__(message)
        self.code = code
