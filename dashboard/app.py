"""The script that Streamlit runs for every page."""

from dashboard.views.frame import show

show()
