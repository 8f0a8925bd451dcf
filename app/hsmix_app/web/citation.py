"""How to cite the paper, and this version."""

from string import Template

from hsmix_core import __version__

YEAR = 2026
_PAPER = "Virial coefficients and equations of state for mixtures of hard discs, hard spheres and hard hyperspheres"
_TITLE = "hsmix: virial coefficients and equations of state for mixtures of hard discs, spheres and hyperspheres"

TEXT = f"""A. Santos, S. B. Yuste and M. López de Haro, “{_PAPER}”, Mol. Phys. 99, 1959–1972 (2001).

The hsmix developers, “{_TITLE}”, version {__version__} ({YEAR})."""

_BIBTEX_TEMPLATE = Template(r"""@article{santos2001virial,
  author  = {Santos, A. and Yuste, S. B. and L{\'o}pez de Haro, M.},
  title   = {$paper},
  journal = {Molecular Physics},
  volume  = {99},
  number  = {23},
  pages   = {1959--1972},
  year    = {2001},
}

@misc{hsmix,
  author = {{The hsmix developers}},
  title  = {{$title}},
  note   = {Version $version},
  year   = {$year},
}""")
BIBTEX = _BIBTEX_TEMPLATE.substitute(paper=_PAPER, title=_TITLE, version=__version__, year=YEAR)
