"""Why nothing read a declared key that the case gives, and how to have it read."""

from sepcore.errors import one_of
from sepcore.registry.keys import DeclaredInput
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Rule
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.rules import keys_named


def fix_for_unread(context: Context, declared: DeclaredInput) -> str:
    """The sentences that follow the message on such a key."""
    if declared.method:
        name = declared.method
        name = context.method.registry.built_in_id("method", name) if declared.built_in else name
        with_sizer = " with its own sizer" if name == context.method.name else ""
        return f"Use the method {name}{with_sizer}, or remove it."
    method = context.method
    readers = {
        id: rule in method.rules
        for id, rule in method.registry.provided["rule"].items()
        if _names(rule, declared.result.name)
    }
    if idle := [id for id, selected in readers.items() if not selected]:
        return f"The rule {one_of(idle)} reads it. Add that to method.rules, or remove the key."
    if readers:
        return f"The rule {one_of(readers)} reads it, but does not apply here."
    source = method.registry.provided["k_factor"][_chosen_k_source(context)]
    is_own_code = not source.built_in and not (source.item and source.item.kind == "k_table")
    if is_own_code and (why := why_no_k_source(context)):
        return (
            f"The K source {source.registered.id} is not called, since {why}. If the key is for"
            " that source, change this. Otherwise remove the key."
        )
    return "Select the plugin that reads it, or remove it."


def why_no_k_source(context: Context) -> str:
    """What takes the place of the K source that the case or its method chose. Empty for nothing."""
    method = context.method
    if context.design_values.in_force("k_factor") is not None:
        return "design.k_factor replaces it"
    if method.pad and method.pad.k_factor is not None:
        return f"the mist eliminator {method.choices['vessel.mist_eliminator']} has its own K"
    if method.replaced_k_source:
        return "it is for mesh, and the mist eliminator has vanes"
    if method.k_source.registered.empirical and method.service.k_factor:
        return f"{method.service.id} service has its own K"
    return ""


def _chosen_k_source(context: Context) -> str:
    return context.method.replaced_k_source or context.method.k_source.registered.id


def _names(provided: Provided[Rule], key: str) -> bool:
    """Whether a rule names a result key. A function is searched for the name, and is not run."""
    rule = provided.registered
    codes = (getattr(function, "__code__", None) for function in (rule.min, rule.max, rule.when))
    return key in keys_named(provided) or any(key in code.co_consts for code in codes if code)
