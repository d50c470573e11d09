"""Drag models and K sources that belong to no one method."""

from sepcore.plugin import DragModel, KSource, hookimpl
from sepcore_correlations import drag, k_factor


@hookimpl
def sepcore_drag_models() -> list[DragModel]:
    """Registers the six drag laws."""
    laws = {
        "stokes": drag.stokes,
        "three-term": drag.three_term,
        "api521": drag.api521,
        "gpsa-chart": drag.gpsa_chart,
        "mccabe-smith": drag.mccabe_smith,
        "perry": drag.perry,
    }
    return [DragModel(id, law, table=id, arrays=True) for id, law in laws.items()]


@hookimpl
def sepcore_k_sources() -> list[KSource]:
    """Registers the six K sources, and says which of them are for mesh."""

    def source(id: str, function: k_factor.Function, mesh: bool, empirical: bool = True) -> KSource:
        return KSource(id, function, for_mesh=mesh, empirical=empirical, table=id, arrays=True)

    return [
        source("york", k_factor.york, mesh=True),
        source("gpsa-line", k_factor.gpsa_line, mesh=True),
        source("gpsa-mesh", k_factor.gpsa_mesh, mesh=True),
        source("device", k_factor.device, mesh=False),
        source("watkins", k_factor.watkins, mesh=False),
        source("droplet", k_factor.droplet, mesh=False, empirical=False),
    ]
