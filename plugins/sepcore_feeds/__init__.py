"""Feed models: from a well test, a composition or a pure fluid to the phases in a separator.

`black_oil`, `peng_robinson` and `pure` are the three models. `oil` and `water` have the
correlations that the first two share. All are pure functions on arrays, in SI.
"""
