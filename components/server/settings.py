"""What an operator can set, through environment variables that start with TAKE_CONTROL_."""

import os
from pathlib import Path

from platformdirs import user_cache_path
from pydantic import Field, RedisDsn, ValidationError, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from simulator.errors import InputError

ENV_PREFIX = "TAKE_CONTROL_"


class Settings(BaseSettings):
    """The server's configuration, from environment variables and command-line flags."""

    model_config = SettingsConfigDict(env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True)

    host: str = "127.0.0.1"
    port: int = Field(default=8050, ge=1, le=65535)
    workers: int = Field(default=2, ge=1, le=256)
    cache_dir: Path = Field(default_factory=lambda: user_cache_path("take-control"))
    cache_megabytes: int = Field(default=200, ge=1)
    redis_url: RedisDsn | None = None
    url_prefix: str = Field(default="/", pattern=r"^[\w/.~-]*$")
    trusted_proxies: int = Field(default=0, ge=0, le=10)
    costly_per_minute: int = Field(default=30, ge=1)
    request_log: bool = True
    warm: bool = True
    frames: bool = True
    metrics: bool = False
    small: bool = False
    """Fit in 512 MB: one worker, one helper, and no work ahead of a request."""

    @model_validator(mode="before")
    @classmethod
    def _with_defaults(cls, given: dict[str, object]) -> dict[str, object]:
        given = dict(given)
        # Kubernetes sets this for a service called take-control.
        if str(given.get("port")).startswith("tcp://"):
            del given["port"]
        if port := os.environ.get("PORT"):
            given.setdefault("port", port)
        if str(given.get("small")).lower() in ("true", "1", "yes", "on"):
            given = {"workers": 1, "warm": False, "frames": False} | given
        return given

    @field_validator("url_prefix")
    @classmethod
    def _between_slashes(cls, prefix: str) -> str:
        return "".join(f"/{part}" for part in prefix.split("/") if part) + "/"

    @classmethod
    def read(cls, **flags: object) -> "Settings":
        """Settings from the environment, overridden by any flags that were given."""
        given = {name: flag for name, flag in flags.items() if flag is not None}
        try:
            return cls(**given)  # type: ignore[arg-type]
        except ValidationError as error:
            first = error.errors()[0]
            name = str(first["loc"][0])
            source = f"--{name}" if name in given else ENV_PREFIX + name.upper()
            if source == f"{ENV_PREFIX}PORT" and first["input"] == os.environ.get("PORT"):
                source = "PORT"
            reason = first["msg"].removeprefix("Value error, ").replace("Input should", "must")
            raise InputError(f"{source} {reason}") from None
