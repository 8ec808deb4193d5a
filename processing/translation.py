"""Looks texts up in Qt's installed translations."""

from qgis.PyQt.QtCore import QCoreApplication


def tr(text: str) -> str:
    """`text` in the user's language, where a translation has it. All texts share one context."""
    return QCoreApplication.translate("@default", text)
