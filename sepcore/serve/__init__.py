"""The page that `sepcore serve` opens. It calculates nothing itself, and keeps no case.

The browser has the case, as the text of each field, and sends all of it with each request.

    server.py      listens on this computer only
    app.py         the addresses, each of which calls one of the modules below
    worker.py      does their work in one thread, and lets an edit pass a slow tab
    access.py      who may ask, and what the browser may load
    received.py    reads what the page sends
    setup.py       what the command line loaded, and the cases to start from
    form.py        the fields, from the registry's list of keys
    grids.py       which keys are grids, and their columns
    labels.py      what the page calls each key, and its example
    offers.py      which fields and choices are left by the choices so far
    typed_case.py  the text of the fields, from and to a case file and a `Case`
    opening.py     a chosen file as a case, or what else it is
    paste.py       cells from a spreadsheet as the rows of a grid. pasted_table.py finds how the
                   table lies, and paste_headings.py what each column is
    page_state.py  what the page has on screen
    answers.py     runs a tab, and gives what the page then shows
    *_tab.py       the work and the HTML of each tab; Size and Rate share vessel_tab.py
    *_view.py      a project, and a simulator's export, each with its vessels as cases
    uploads.py     the files that those are read from
    case_change.py a change to the case that a result offers
    hints.py       which fields to show, and the value in force in each empty one
    mistakes.py    the field that each problem belongs to
    wording.py     the command's messages in the words of the page
    pins.py        the pins that fix a sized vessel
    downloads.py   the case file, the report, the datasheet and the drawing
    rendering.py   fills the templates, which use the report's parts
    static/        the style sheet and the scripts; main.js has a map of those
"""
