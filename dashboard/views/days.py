"""Saved days: open, copy, delete, export and import."""

import re
from datetime import datetime

import streamlit as st

from dashboard import desk
from dashboard.saving import documents
from dashboard.saving.database import StorageError
from dashboard.saving.store import Listing
from dashboard.scenario import Scenario
from dashboard.views import parts
from solver import InputError
from solver.wording import count


def describe(day: Listing) -> str:
    """A saved day in a list to choose from."""
    changed = datetime.fromtimestamp(day.changed).strftime("%d %b %Y, %H:%M:%S")
    return " · ".join(
        filter(None, (day.name, count(day.customers, "customer"), changed, day.owner))
    )


def file_name(scenario: Scenario, ending: str) -> str:
    """A name for a download that is safe on every system."""
    stem = re.sub(r"[\W_]+", "-", scenario.name).strip("-")[:60]
    return f"{stem or 'day'}.{ending}"


def copy(scenario: Scenario, name: str = "") -> None:
    """Go on in a copy, leaving the day itself as it is."""
    desk.open_scenario(scenario.renamed(name.strip() or f"{scenario.name} (copy)"))


@st.dialog("Saved days", width="medium", on_dismiss=parts.dismiss_dialog)
def dialog() -> None:
    """The list, and what can be done with a day in it."""
    try:
        _saved_days()
        st.divider()
        _files()
    except (InputError, StorageError) as error:
        st.error(desk.plain(str(error)))


def _saved_days() -> None:
    days = {day.id: day for day in desk.store().listing()}
    if not days:
        st.write(
            "Nothing is saved yet. A day appears here once you load a file or change a sample."
        )
        return
    chosen = st.selectbox("Day", list(days), format_func=lambda name: describe(days[name]))
    with st.container(horizontal=True):
        if st.button("Open", type="primary"):
            desk.open_saved(chosen)
            parts.close_dialog()
        if st.button("Open a copy") and (day := desk.store().load(chosen)):
            copy(day.scenario)
            parts.close_dialog()
        with st.popover("Delete"):
            st.text(f"{days[chosen].name} and its history will be gone for good.")
            if st.button("Delete for good", type="primary"):
                desk.delete(chosen)
                parts.close_dialog()


def _files() -> None:
    scenario = desk.scenario()
    st.download_button(
        "Export the open day as one file",
        lambda: documents.to_file(scenario),
        file_name(scenario, "lasso.json"),
        "application/json",
        icon=":material/download:",
        on_click="ignore",
    )
    if upload := st.file_uploader("Import such a file", key=f"import-{desk.saved().id}"):
        desk.open_scenario(documents.from_file(upload.name, upload.getvalue()))
        parts.close_dialog()
