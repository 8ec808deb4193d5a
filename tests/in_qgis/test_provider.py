"""The algorithms look to QGIS as their declarations say, in the ways that the dialog, batches and models rely on."""

import pytest
from qgis.core import QgsApplication, QgsProcessingException
from qgis.PyQt.QtCore import QCoreApplication, QTranslator
from qgis_site import Log, box, layer, project_context, run, small_design

from windgrove.processing import compat
from windgrove.solver.interface import JOBS, Kind


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"windgrove:{name}")


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_an_algorithm_has_what_its_job_declares(job):
    made = algorithm(job.id)
    for parameter in job.parameters:
        definition = made.parameterDefinition(parameter.name)
        assert QgsApplication.processingRegistry().parameterType(definition.type()), "batch mode needs a standard type"
        assert bool(definition.flags() & compat.ADVANCED) == parameter.advanced
        assert definition.checkValueIsAcceptable(definition.defaultValue()) != parameter.required
        assert definition.help()
    for output in job.outputs:
        if output.written:
            destination = made.parameterDefinition(output.name)
            assert destination.createByDefault() and destination.checkValueIsAcceptable(None)
        else:
            expected = "outputString" if output.kind is Kind.TEXT else "outputNumber"
            assert made.outputDefinition(output.name).type() == expected
    assert not made.icon().pixmap(24, 24).isNull()


def test_a_number_box_has_digits_enough_for_its_default():
    design = algorithm("design")
    for definition in design.parameterDefinitions():
        if "widget_wrapper" in definition.metadata() and definition.defaultValue():
            decimals = definition.metadata()["widget_wrapper"]["decimals"]
            assert round(definition.defaultValue(), decimals) == definition.defaultValue()


def test_texts_are_translated():
    class Shouting(QTranslator):
        def translate(self, context, text, *rest):
            return text.upper()

        def isEmpty(self):
            return False

    translator = Shouting()
    QCoreApplication.installTranslator(translator)
    try:
        design = algorithm("design")
        texts = [design.displayName(), design.group(), *(each.description() for each in design.parameterDefinitions())]
    finally:
        QCoreApplication.removeTranslator(translator)
    assert all(text.isupper() for text in texts)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"QUOTA": -5}, "QUOTA: -5 is out of range"),
        ({"SETBACK": "far"}, "SETBACK: 'far' is not a number"),
        ({"TOPOLOGY": 7}, "TOPOLOGY: '7' is not a choice"),
        ({"WIND": None}, "WIND is missing"),
        ({"WIND": "nowhere.csv"}, "WIND: nowhere.csv does not exist"),
        ({"AREA": "nowhere.gpkg"}, "AREA: QGIS cannot open 'nowhere.gpkg'"),
        ({"EXCLUSIONS": ["nowhere.gpkg"]}, "EXCLUSIONS: QGIS cannot open 'nowhere.gpkg'"),
        ({"COST_RASTER": "nowhere.tif"}, "COST_RASTER: QGIS cannot open 'nowhere.tif'"),
        ({"CABLE_TYPES": "no,where.csv"}, "CABLE_TYPES: no,where.csv does not exist"),
    ],
)
def test_a_bad_value_is_named_by_the_dialog_and_by_a_run(tmp_path, change, words):
    parameters = {"AREA": layer(box()), **small_design(tmp_path), **change}
    accepted, message = algorithm("design").checkParameterValues(parameters, project_context())
    assert not accepted and words in message
    with pytest.raises(QgsProcessingException, match=words) as raised:
        run("design", parameters)
    assert "Traceback" not in str(raised.value)


def test_a_misspelt_parameter_is_pointed_out():
    run("candidates", {"AREA": layer(box()), "TURBINE_COST": 1, "SETBAK": 100}, log=(log := Log()))
    assert any("SETBAK" in warning for warning in log.warnings)
