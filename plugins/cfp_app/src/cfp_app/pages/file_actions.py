"""The Start page's actions on a study's file."""

from cfp_app.server.calls import Call, Json
from cfp_app.studies import file_actions


def rename(call: Call) -> Json:
    return {
        "study": file_actions.rename(call.desk, call.sent("study", str), call.sent("name", str))
    }


def copy(call: Call) -> Json:
    return {"study": file_actions.copy(call.desk, call.sent("study", str), call.sent("name", str))}


def delete(call: Call) -> Json:
    return {"deleted": file_actions.delete(call.desk, call.sent("study", str))}


def restore(call: Call) -> Json:
    return {"study": file_actions.restore(call.desk, call.sent("deleted", str))}
