"""The page's index, which names every file with its version, so that browsers keep each until an upgrade."""

import base64
import hashlib
import json
import re
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import plotly
from dash import Dash
from dash.fingerprint import build_fingerprint

from ..settings import DECLARED
from ..views.registry import VIEWS
from .build import ASSETS, BUILD

SMALL_PLOTLY = "vendor/plotly-cartesian.min.js"  # among the assets, where an image has installed it
_WHOLE_PLOTLY = "package_data/plotly.min.js"  # in the Python package
_PLOTLY_BANNER = re.compile(rb"plotly\.js [^v]*v([\d.]+)")  # plotly.js (cartesian - minified) v4.1.1
# Dash always names its table's bundle and a polyfill for old browsers.
_UNUSED_SCRIPT = re.compile(r'<script src="[^"]*/(?:dash_table/bundle|deps/polyfill)[^"]*"></script>\n?')
# Each style sheet may overrule those before it.
_STYLES = ("page.css", "controls.css", "bar.css", "sheet.css", "theory.css", "screens.css")

_INDEX = Template("""<!DOCTYPE html>
<html lang="en" data-build="$build" data-settings="$settings">
<head>$metas<title>$title</title>$css$links
<script type="importmap">$import_map</script>$preloads</head>
<body><div id="opening"><h1>hsmix</h1><p>$sentence</p><noscript>It needs JavaScript.</noscript></div>
$app_entry$config$scripts
<script $plotly_timing id="plotly-script" src="$plotly"></script>
<script type="module" src="$main"></script>
<script id="_dash-renderer">$renderer</script>
</body>
</html>""")


def plotly_version_of(script: Path) -> str:
    """The version that the script's first comment states, or ""."""
    with script.open("rb") as file:
        banner = _PLOTLY_BANNER.search(file.read(200))
    return banner[1].decode() if banner else ""


def has_small_plotly() -> bool:
    """Whether Plotly's small bundle is installed, in the same version as the Python package's whole one."""
    small = ASSETS / SMALL_PLOTLY
    whole = Path(plotly.__file__).parent / _WHOLE_PLOTLY
    return small.is_file() and plotly_version_of(small) == plotly_version_of(whole)


def _settings_for_scripts() -> str:
    """What scripts/settings.js reads of the table of settings, as JSON."""
    rows = {name: {"symbol": row.symbol, "tunes_models": row.tunes_models} for name, row in DECLARED.items()}
    return json.dumps(rows)


class Page(Dash):
    """Dash, with an index of our own."""

    @property
    def has_callbacks(self) -> bool:
        """Whether someone has added to the page, which has no callback of its own."""
        return bool(self.callback_map)

    def _asset_address(self, name: str) -> str:
        return f"{self.get_asset_url(name)}?build={BUILD}"

    def _module_addresses(self) -> dict[str, str]:
        """Each script's address with its version, by the plain address under which the others import it."""
        names = sorted(f"scripts/{path.name}" for path in (ASSETS / "scripts").glob("*.js"))
        return {self.get_asset_url(name): self._asset_address(name) for name in names}

    def _import_map(self) -> str:
        return json.dumps({"imports": self._module_addresses()})

    def _plotly_address(self) -> str:
        """The address of the small bundle of Plotly if that is installed, or else of the whole.

        The scripts use Plotly directly, since by way of dcc.Graph each redraw costs a React render too.
        """
        if has_small_plotly() and not self.has_callbacks:  # an added graph may have any kind of trace
            return self._asset_address(SMALL_PLOTLY)
        timestamp = 0  # the version alone tells one file from another
        versioned_path = build_fingerprint(_WHOLE_PLOTLY, plotly.__version__, timestamp)
        return self.get_relative_path(f"/_dash-component-suites/plotly/{versioned_path}")

    def inline_hashes(self) -> list[str]:
        """The hashes by which the content security policy allows the scripts inside the index."""
        digest = hashlib.sha256(self._import_map().encode()).digest()
        return [*self.csp_hashes(), f"'sha256-{base64.b64encode(digest).decode()}'"]

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        """Dash calls this with its own parts of the index."""
        styles = [f'<link rel="stylesheet" href="{self._asset_address(name)}">' for name in _STYLES]
        icon = f'<link rel="icon" href="{self._asset_address("icon.svg")}">'
        preloads = [f'<link rel="modulepreload" href="{address}">' for address in self._module_addresses().values()]
        return _INDEX.substitute(
            parts,
            build=BUILD,
            settings=escape(_settings_for_scripts()),
            sentence=escape(VIEWS["explore"].sentence),
            links="".join([*styles, icon]),
            import_map=self._import_map(),
            preloads="".join(preloads),
            scripts=parts["scripts"] if self.has_callbacks else _UNUSED_SCRIPT.sub("", parts["scripts"]),
            # The page's tables need not wait for Plotly. A dcc.Graph that found none would load a second copy.
            plotly_timing="" if self.has_callbacks else 'async fetchpriority="low"',
            plotly=self._plotly_address(),
            main=self._asset_address("scripts/main.js"),
            renderer=self.renderer,
        )
