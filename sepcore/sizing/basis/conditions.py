"""The pressure and the temperature in the vessel."""

from sepcore.arrays import Array
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.model.calculation_sheet import quantity


class Conditions:
    """The [conditions] table. Each value goes on the sheet when it is first asked for."""

    def __init__(self, inputs: CaseValues) -> None:
        self._inputs = inputs
        self.sheet = inputs.sheet

    @quantity("fluids")
    def pressure(self) -> Array:
        pressure = self._inputs.step("conditions.pressure", "P", "Pressure, absolute", "Pa")
        if pressure is None:
            raise self._inputs.refuse("conditions.pressure", 'is missing. Add one, like "25 barg".')
        return pressure

    @quantity("fluids")
    def temperature(self) -> Array | None:
        return self._inputs.step("conditions.temperature", "T", "Temperature", "K", used=False)
