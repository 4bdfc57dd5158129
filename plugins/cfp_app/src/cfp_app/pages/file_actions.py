"""The Start page's actions on a study's file."""

from cfp_app.server.calls import Call, Json
from cfp_app.studies import file_actions


def rename(call: Call) -> Json:
    study = call.json_field("study", str)
    stem = call.json_field("name", str)
    return {"study": file_actions.rename(call.app, study, stem)}


def copy(call: Call) -> Json:
    study = call.json_field("study", str)
    stem = call.json_field("name", str)
    return {"study": file_actions.copy(call.app, study, stem)}


def delete(call: Call) -> Json:
    return {"deleted": file_actions.delete(call.app, call.json_field("study", str))}


def restore(call: Call) -> Json:
    return {"study": file_actions.restore(call.app, call.json_field("deleted", str))}
