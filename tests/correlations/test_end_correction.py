"""The end correction of a gap in creeping flow, by scikit-fem's finite elements.

The clearance and the viscosity are 1. The land is at y = 0 and the tooth's mid-plane at x = 0.
"""

import numpy as np
import pytest
import skfem
from skfem.models.general import divergence
from skfem.models.poisson import vector_laplace

from labynb.correlations.friction import APPROACH

FAR = 300


def mesh_round_a_tooth(half_width):
    """Cells grow from the tooth's corner, where the stress is infinite."""
    near = np.geomspace(1e-4, 1, 13)
    far = np.geomspace(1e-4, FAR, 21)
    x = np.unique(np.r_[half_width * (1 - near), half_width, half_width + far])
    y = np.unique(np.r_[1 - near, 0.2, 1, 1 + far])
    mesh = skfem.MeshQuad.init_tensor(x, y)
    return mesh.remove_elements(
        mesh.elements_satisfying(lambda p: (p[0] < half_width) & (p[1] > 1))
    )


def flow_for_unit_pressure(half_width, land):
    """Solve Stokes's equations downstream of the mid-plane. With no land, y = 0 is a mirror."""
    velocity = skfem.Basis(
        mesh_round_a_tooth(half_width), skfem.ElementVector(skfem.ElementQuad2())
    )
    pressure = velocity.with_element(skfem.ElementQuad1())
    div = divergence.assemble(velocity, pressure)
    matrix = skfem.bmat([[vector_laplace.assemble(velocity), -div.T], [-div, None]], "csr")
    inlet = velocity.boundary(lambda p: p[0] == 0)
    push = skfem.LinearForm(lambda v, _: v[0]).assemble(inlet)

    def on(where):
        return velocity.get_dofs(velocity.mesh.facets_satisfying(where, boundaries_only=True))

    tooth = on(lambda p: (p[0] <= half_width) & (p[1] >= 1))
    bottom = on(lambda p: p[1] == 0).all(None if land else "u^2")
    fixed = np.unique(np.r_[tooth.all(), bottom, on(lambda p: p[0] == 0).all("u^2")])
    solution = skfem.solve(*skfem.condense(matrix, np.r_[push, pressure.zeros()], D=fixed))
    return push @ solution[: velocity.N]


def test_the_method_gives_the_exact_correction_of_a_thin_slit():
    flow, drop, gap = 2 * flow_for_unit_pressure(1e-4, land=False), 2, 2
    assert drop * gap**2 / (12 * flow) == pytest.approx(8 / (3 * np.pi), rel=0.005)


@pytest.mark.parametrize("width", [0.5, 2, 10])
def test_the_correction_of_a_tooth_over_a_land(width):
    length = 2 / (12 * flow_for_unit_pressure(width / 2, land=True))
    assert length - width == pytest.approx(APPROACH, abs=0.005)
