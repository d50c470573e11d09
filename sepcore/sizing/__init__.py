"""Sizes one case, or a column of cases, by one method.

| Part | Job |
|---|---|
| `job` | A case and a method, ready to judge any number of shells |
| `plugin_calls` | Calls a plugin's function, and refuses a bad answer by name |
| `duty` | The cases in hand: `Context` for the core, and `Duty` for a plugin |
| `equations` | What every method shares: drops, volumes, nozzles and the wall |
| `layout` | The helpers that a sizer lays out a shell with |
| `checks` | The checks that the core adds to a layout, and their outcome |
| `search` | The search for the diameter, and the one for the top level |
| `performance` | Estimates of what the chosen vessel removes |
| `record` | The calculation sheet, what was used, and the result |

The order of calls for one vessel, from `record.result.size_case`:

1. `job.Job` validates the case and makes its `Context`.
2. `search.diameter.search` has the job judge trial shells, and picks a diameter.
3. To judge a shell, `checks.evaluate.assess` calls the method's sizer for a `Layout`. It then adds
   the common checks, the guards and the company's rules.
4. The chosen shell is judged once more, now with the calculation sheet recording.
5. `performance` makes its estimates, and `checks.advice` leaves its warnings.

A batch takes the same steps, on columns, from `studies.parts`.
"""
