"""Choose a ward's own model, after seeing what its card says."""

from __future__ import annotations

from functools import partial

from PyQt5.QtWidgets import QFileDialog, QMenu, QPlainTextEdit, QWidget

from hfscope.analysis.methods import PAPERS_MODELS
from hfscope.analysis.model_folder import Card
from hfscope.analysis.pipeline import NEWBORN_MODEL, choose_models, load_choice
from hfscope.domain.errors import HfscopeError
from hfscope.domain.exam import Mode
from hfscope.gui.controls import button, menu_item, row
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import label_name


class ModelDialog(Dialog):
    """`model` holds the answer: a folder, a shipped name, or None for the mode's own model."""

    def __init__(self, parent: QWidget, model: str | None, mode: Mode) -> None:
        super().__init__(parent, tr("Model"), 640)
        self.model, self._mode = model, mode
        self.cards = QPlainTextEdit()
        self.cards.setReadOnly(True)
        self.cards.setMinimumHeight(280)
        self.problem = ToneLabel()
        self.folder = button(tr("Choose a model folder…"), self._choose_folder)
        self.shipped = button(tr("Default model only"), lambda: self.try_model(None))
        self.murmurs = button(tr("Add the murmur detector"), lambda: self.try_model(NEWBORN_MODEL))
        self.papers = button(tr("Try a paper's network"))
        self.papers.setMenu(menu := QMenu(self.papers))
        for name in PAPERS_MODELS:
            menu_item(menu, name, partial(self.try_model, name))
        about = tr("A model that hfscope train made from your ward's exams joins the shipped ones.")
        self.column.addWidget(plain_label(about, wrap=True))
        self.column.addLayout(row(self.folder, self.shipped, None))
        self.column.addLayout(row(self.murmurs, self.papers, None))
        self.murmurs.setVisible(mode == "adult")
        self.column.addWidget(self.problem)
        self.column.addWidget(self.cards, 1)
        self.add_button(tr("Cancel"), self.reject)
        self.use = self.add_button(tr("Use these models"), self.accept, default=True)
        self.try_model(model)

    def try_model(self, model: str | None) -> None:
        """A model that does not load is reported, and the choice stays as it was."""

        def cards() -> list[Card]:
            if model is not None:
                load_choice(model)
            return [chosen.card for chosen in choose_models(self._mode, model)]

        try:
            found = wait_for(self, tr("Loading the model…"), cards)
        except HfscopeError as error:
            self.problem.tell(say(error.message), theme.ALARM)
            return
        self.model = model
        self.problem.tell("", theme.ALARM)
        self.shipped.setEnabled(model is not None)
        self.cards.setPlainText("\n\n".join(map(_describe, found)))

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, tr("Model folder")):
            self.try_model(folder)


def _describe(card: Card) -> str:
    return "\n".join(
        [
            tr("{model} reports: {label}", model=card.name, label=label_name(card.label)),
            tr("Trained on:"),
            *(f"  • {source}" for source in card.training_data),
            tr("Limits:"),
            *(f"  • {limit}" for limit in card.limits),
        ]
    )
