"""What a draft assumes where the layers of the board are not complete."""

import attrs

from cfp.sector import Study, StudyError, name_key
from cfp_carton.board import with_board
from cfp_carton.tables import CartonOutput, Layer
from cfp_carton.translations import words


def without_unfinished_layers(study: Study) -> Study:
    """The study without the layers of any process in which a design lacks its area or its layers.

    Such a process is then counted from flows alone.
    """
    try:
        with_board(study)
    except StudyError as error:
        refused_rows = {problem.at.in_column("") for problem in error.problems}
    else:
        return study
    unfinished = {
        name_key(design.process): design
        for design in study.rows(CartonOutput)
        if design.at in refused_rows
    }
    findings = list(study.findings)
    for design in unfinished.values():
        findings.append(
            words.finding(
                "draft",
                "warning",
                "draft.layers",
                design.at,
                process=design.process,
                name=design.product,
            )
        )
    layers = (layer for layer in study.rows(Layer) if name_key(layer.process) not in unfinished)
    return attrs.evolve(study.with_rows(Layer, layers), findings=tuple(findings))
