"""What each `hsmix` command does. The docstrings are their help texts."""

import errno
import itertools
import sys
import webbrowser
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.atlas.build import build, open_executor
from hsmix_core.atlas.checkpoint import Checkpoint
from hsmix_core.atlas.points import select
from hsmix_core.budget import Progress
from hsmix_core.checks import InputError
from hsmix_core.models import MODELS, eos_models, takes, virial_models
from hsmix_core.pure import EQUATIONS, TABLES
from hsmix_core.sampling import MAX_WORKERS
from hsmix_core.thermodynamics import state_functions

from ..drawing.table import Column, Row, Table
from ..drawing.writers import as_csv, as_json, as_text
from ..files.reader import MAX_BYTES, read_points
from ..views.explore.users_file import file_deviations

DEFAULT_PORT = 8050
_WRITERS = {"table": as_text, "csv": as_csv, "json": as_json}


def _print(records: Sequence[dict[str, Any]], format: str) -> None:
    formats = {str: "s", int: "d"}
    columns = [
        Column(key, format=formats.get(type(value), ".2g" if key == "error" else ".10g"))
        for key, value in records[0].items()
    ]
    table = Table("", columns, [Row(list(record.values())) for record in records])
    sys.stdout.write(_WRITERS[format](table))


def _tell(sentences: Sequence[str]) -> None:
    for sentence in sentences:
        print(f"hsmix: {sentence}", file=sys.stderr)


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    with tqdm(total=1.0, bar_format="{l_bar}{bar}| {elapsed}", delay=1, miniters=0, leave=False) as bar:
        yield lambda share: bar.update(max(0.0, min(share, 0.999) - bar.n))


def _mixture(options: Namespace, alpha: float | None) -> hs.Mixture:
    given = [value is not None for value in (alpha, options.x1, options.diameters, options.fractions)]
    if given == [True, True, False, False]:
        return hs.Mixture.binary(alpha, options.x1, options.d)  # type: ignore[arg-type]
    if given == [False, False, True, True]:
        return hs.Mixture(options.diameters, options.fractions, options.d)
    raise InputError("give the mixture as --alpha and --x1, or as --diameters and --fractions")


def _models(options: Namespace, mix: hs.Mixture | None = None) -> list[str]:
    d = checks.dimension(options.d)
    usual = [model for model in eos_models(d) if takes(model, mix)] if mix else virial_models(d)
    return [checks.choice("model", name, MODELS) for name in options.model or [model.name for model in usual]]


def _binary(mix: hs.Mixture, fractions: Sequence[float]) -> dict[str, float]:
    """The columns that describe a mixture, where two numbers can."""
    return {"alpha": mix.diameters[-1] / mix.diameters[0], "x1": fractions[0]} if len(fractions) <= 2 else {}


def serve(options: Namespace) -> None:
    """Serve the page and open it."""
    from waitress import create_server

    from ..web.guards import MAX_REQUEST_BYTES
    from ..web.server import create_app

    app = create_app()
    for port in [DEFAULT_PORT, 0] if options.port is None else [checks.integer("port", options.port, 0, 65535)]:
        try:
            server = create_server(
                app.server, host=options.host, port=port, threads=8, max_request_body_size=MAX_REQUEST_BYTES
            )
            break
        except OSError as error:
            if options.port is not None or error.errno != errno.EADDRINUSE:
                raise InputError(f"cannot serve on {options.host}, port {port}: {error.strerror}") from None
    port = server.effective_listen[0][1] if hasattr(server, "effective_listen") else server.effective_port
    host = f"[{options.host}]" if ":" in options.host else options.host
    address = f"http://{host}:{port}{app.config.routes_pathname_prefix}"
    print(f"hsmix is at {address}  (Ctrl+C stops it)", flush=True)
    if not options.no_browser:
        webbrowser.open(address)
    server.run()


def virial(options: Namespace) -> None:
    """B* of each approximation, or B_n of a mixture."""
    d, table, records = options.d, options.table, []
    if options.x1 is not None or options.diameters or options.fractions:
        if options.n is None or options.n1 is not None or options.n2 is not None:
            raise InputError("for B_n of a mixture, give --n, and neither --n1 nor --n2")
        for mix in (_mixture(options, alpha) for alpha in options.alpha or [None]):
            for name in _models(options, mix):
                state = {"d": d, "n": options.n, **_binary(mix, mix.fractions), "model": MODELS[name].label(d)}
                records.append(state | {"B_n": hs.virial_coefficient(mix, options.n, name, table)})
        return _print(records, options.format)

    given = [value is not None for value in (options.n, options.n1, options.n2)]
    if given not in ([True, False, False], [False, True, True]) or not options.alpha:
        raise InputError("give --alpha, and either --n1 and --n2, or --n for every mixed family")
    families = [(options.n1, options.n2)]
    if options.n is not None:
        families = [(n1, options.n - n1) for n1 in range(1, checks.integer("n", options.n, 2, checks.MAX_ORDER))]
    for (n1, n2), alpha, name in itertools.product(families, options.alpha, _models(options)):
        value = hs.reduced_virial(n1, n2, alpha, d, name, table)
        records.append({"d": d, "n1": n1, "n2": n2, "alpha": alpha, "model": MODELS[name].label(d), "B_star": value})
    return _print(records, options.format)


def eos(options: Namespace) -> None:
    """Z, and the excess free energy and chemical potentials in kT."""
    mix = _mixture(options, options.alpha)
    names = ["Z", "a_ex", *(f"mu_ex_{index + 1}" for index in range(len(mix.diameters)))]
    records = [
        {"d": mix.d, **_binary(mix, mix.fractions), "eta": eta, "model": MODELS[model].label(mix.d)}
        | dict(zip(names, values.tolist(), strict=True))
        for eta in options.eta
        for model, values in state_functions(mix, eta, _models(options, mix), options.pure).items()
    ]
    _print(records, options.format)


def sample(options: Namespace) -> None:
    """One B* by Monte Carlo integration."""
    state = {"d": options.d, "n1": options.n1, "n2": options.n2, "alpha": options.alpha}
    with _progress_bar() as progress:
        found = hs.sample_virial(
            **state, seconds=options.seconds, seed=options.seed, workers=options.workers,
            samples=options.samples, rel_error=options.rel_error, progress=progress,
        )  # fmt: skip
    result = {
        "B_star": found.value,
        "error": found.error,
        "seed": found.seed,
        "samples": found.samples,
        "converged": found.converged,
    }
    _print([state | result], options.format)
    _tell(found.warnings)


def simulate(options: Namespace) -> None:
    """One Z by event-chain Monte Carlo."""
    mix = _mixture(options, options.alpha)
    with _progress_bar() as progress:
        found = hs.simulate_pressure(
            mix, options.eta, options.particles, options.seconds, options.seed,
            events=options.events, rel_error=options.rel_error, progress=progress,
        )  # fmt: skip
    composition = _binary(mix, found.fractions) or {
        f"x{index}": share for index, share in enumerate(found.fractions, 1)
    }
    result = {
        "Z": found.value,
        "error": found.error,
        "seed": found.seed,
        "events": found.events,
        "particles": found.particles,
    }
    _print(
        [{"d": mix.d, **composition, "eta": options.eta, **result, "warnings": " ".join(found.warnings)}],
        options.format,
    )
    _tell(found.warnings)


def compare(options: Namespace) -> None:
    """Each approximation's deviation from the points in a file."""
    pure, table = (checks.choice("pure", options.pure, EQUATIONS), checks.choice("table", options.table, TABLES))
    try:
        with options.file.open("rb") as file:
            points = read_points(file.read(MAX_BYTES + 1))
    except (InputError, OSError) as error:
        raise InputError(f"{options.file}: {getattr(error, 'strerror', error)}") from None
    deviations = file_deviations("", points.data, pure, table)
    sys.stdout.write(_WRITERS[options.format](deviations))
    _tell([*points.notes, deviations.note])


def atlas(options: Namespace) -> None:
    """Rebuild the shipped Monte Carlo data, or part of it. Run it again to resume."""
    workers = checks.integer("workers", options.workers, 1, MAX_WORKERS)
    rel_error = None if options.rel_error is None else checks.number("rel_error", options.rel_error, 1e-7, 1)
    points = select(
        options.kind, rel_error, d=options.d, n=options.n, alpha=options.alpha, x1=options.x1, eta=options.eta
    )
    if not points:
        raise InputError("the atlas has no point with those values; “hsmix sample” and “hsmix simulate” take any")
    checkpoint = Checkpoint(options.output)
    if missing := [point for point in points if not checkpoint.has(point)]:
        with open_executor(workers, options.scheduler) as (executor, capacity):
            finished = build(missing, checkpoint, executor, capacity)
            for _ in tqdm(finished, total=len(points), initial=len(points) - len(missing), unit="point"):
                pass
    print(*checkpoint.write_tables(), sep="\n")
