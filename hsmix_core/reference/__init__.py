"""The form of this project's own best values and of their errors. Equation numbers are those of docs/formulation.md."""
