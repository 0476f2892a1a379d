"""The examples that come with the package."""

from pathlib import Path

from hjsolve import _core
from hjsolve.errors import InputError


def example(name: str) -> Path:
    """The parameter file of an example, such as 'around-obstacle' or 'reach/air3d'.

    `hjsolve examples` lists them, and so does the error for a name that is not among them.
    """
    folder = Path(_core.__file__).parent / "share" / "hjsolve" / "parameter_files"
    paths = {
        path.relative_to(folder).with_suffix("").as_posix(): path for path in folder.glob("*/*.prm")
    }
    found = [known for known, path in paths.items() if name in (known, path.stem, path.name)]
    if len(found) != 1:
        choices = ", ".join(sorted(found or paths))
        raise InputError(f"'{name}' does not name one example. Choose from: {choices}.")
    return paths[found[0]]
