"""Dash callbacks, posted as the browser posts them."""

from components.pages.simulator.calculator_state import CalculatorState
from simulator import preset
from tests.support.servers import wait_until


def callback_body(client, output, **values):
    """The request for the callback that sets `output`, with values named `id` or `id_property`."""

    def given(id, property):
        name = id.replace("-", "_")
        is_main = property != "drafting"
        return values.get(f"{name}_{property}", values.get(name) if is_main else None)

    [callback] = [
        each for each in client.get("/_dash-dependencies").json if output in each["output"]
    ]
    outputs = [
        dict(zip(("id", "property"), each.split("."), strict=True))
        for each in callback["output"].strip(".").split("...")
    ]
    return {
        "output": callback["output"],
        "outputs": outputs if len(outputs) > 1 else outputs[0],
        "changedPropIds": ["{id}.{property}".format(**callback["inputs"][0])],
        **{
            kind: [each | {"value": given(**each)} for each in callback[kind]]
            for kind in ("inputs", "state")
        },
    }


def call_back(client, output, **values):
    return _answer(client, callback_body(client, output, **values))


def redraw_body(client, scenario, display=None, pins=None, **values):
    calculator = CalculatorState.opening(preset())
    forms = {"scenario": scenario, "display": display or {}, "pins": pins or {}, "url": ""}
    forms["returns"] = {"again": False}
    return callback_body(
        client,
        "scenario.server_state",
        **forms | values,
        behaviour=calculator.form,
        calculator_state=calculator.to_dict(),
    )


def redraw(client, *forms, **values):
    """The page's answer. Like the page, this asks again while the server is still at work."""
    body = redraw_body(client, *forms, **values)

    def finished():
        answer = _answer(client, body)
        if answer.get("retry") == {"wait": {"seconds": 0}}:
            return None
        return answer

    return wait_until(finished)


def _answer(client, body):
    response = client.post("/_dash-update-component", json=body)
    assert response.status_code == 200, response.text
    return response.json["response"]
