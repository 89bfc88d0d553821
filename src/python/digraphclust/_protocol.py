"""What scikit-learn asks of an estimator, without importing it."""

import inspect
import reprlib
from typing import Any, TypeVar

AnyClusterer = TypeVar("AnyClusterer", bound="Clusterer")


class Clusterer:
    _estimator_type = "clusterer"  # read by scikit-learn before 1.6

    @classmethod
    def _defaults(cls) -> dict[str, Any]:
        parameters = inspect.signature(cls).parameters.values()
        variadic = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
        return {each.name: each.default for each in parameters if each.kind not in variadic}

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The constructor's arguments. None is an estimator, so `deep` changes nothing."""
        return {name: getattr(self, name) for name in self._defaults()}

    def set_params(self: AnyClusterer, **params: Any) -> AnyClusterer:
        known = self._defaults()
        for name in params:
            if name not in known:
                raise ValueError(f"{name} is not one of the parameters: {', '.join(known)}")
        vars(self).update(params)
        return self

    def __repr__(self) -> str:
        defaults = self._defaults()
        changed = [
            f"{name}={reprlib.repr(value)}"
            for name, value in self.get_params().items()
            if repr(value) != repr(defaults[name])
        ]
        return f"{type(self).__name__}({', '.join(changed)})"

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags

        return Tags(
            estimator_type="clusterer",
            target_tags=TargetTags(required=False),
            input_tags=InputTags(sparse=True, pairwise=True),
        )
