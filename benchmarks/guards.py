"""What the guards cost on smooth problems, and how the direct discounted solver scales."""

from harness import Settings, cube, loop_cases, run
from manual import write_table

DISCOUNTED: dict[str, Settings] = {
    "a regulator, discount 0.01": {
        "Problem/Hamiltonian": "(px^2 + py^2 - (x - 0.5)^2 - (y - 0.5)^2)/2",
        "Problem/Discount": "0.01",
    },
    "a double integrator, with inflow": {
        "Problem/Hamiltonian": "py^2/4 - (y - 0.5)*px - (x - 0.5)^2 - (y - 0.5)^2",
        "Problem/Discount": "0.1",
    },
    "a distance, discount 1": {
        "Problem/Hamiltonian": "sqrt(px^2 + py^2) - 1",
        "Problem/Discount": "1",
        "Boundary/Dirichlet": "xmin, xmax, ymin, ymax: 0",
    },
}


def report_guards() -> None:
    cases = loop_cases("guard_step")
    shares = [100 * (case["guarded"] / case["bare"] - 1) for case in cases]
    write_table(
        "guards",
        ["problem", "ms per step", "the guards add, %", "over WENO5 and KNP as published"],
        (
            [
                case["name"].split("/")[0],
                1e3 * case["guarded"],
                f"{share:.0f}",
                "" if "p1" in case["name"] else case["guarded"] / case["published"],
            ]
            for case, share in zip(cases, shares, strict=True)
        ),
    )


def report_discounted() -> None:
    rows: list[list[object]] = []
    for name, problem in DISCOUNTED.items():
        for scheme in ("central-upwind", "p1"):
            settings = problem | {"Time/End time": "steady", "Scheme/Name": scheme}
            small, large = (run(None, settings | cube(2, cells), repeats=1) for cells in (100, 318))
            ratio = large.seconds / small.seconds
            rows.append([name, f"`{scheme}`", small.seconds, large.seconds, ratio])
    write_table("discounted", ["problem", "scheme", "seconds, small", "large", "ratio"], rows)
