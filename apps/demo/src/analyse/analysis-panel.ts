import type { FlagTexts } from "@selinf/common";
import type { Dataset } from "@selinf/datasets";
import { byId } from "../dom.js";
import { fetchExample } from "../examples.js";
import {
  ADVISED_SHARE,
  type CarvingAdvice,
  type Field,
  type Finished,
  type MethodChoice,
  type Preview,
  type Refused,
  type Request,
  SHARE_FIELD,
} from "../protocol.js";
import { isRole, NARROW, pointAtField, showFieldError, showForm } from "./form.js";
import { Hindsight } from "./hindsight.js";
import { carvingQuestion, previewTable } from "./questions.js";
import { ResultView } from "./result-view.js";
import { Cancelled, Runner } from "./runner.js";
import { LambdaSlider } from "./slider.js";
import { showEnded, showProgress, showWorking } from "./status.js";

/** Holds what the user asked for, and keeps the form and the result in step with it. */
export class AnalysisPanel {
  private readonly runner = new Runner(showProgress);
  private readonly view = new ResultView();
  private readonly slider = new LambdaSlider((lambda) => this.slide(lambda));
  private fields: Field[] = [];
  private sources = 0;
  /** Counts the tasks begun, so that one which was overtaken can tell. */
  private generation = 0;
  private readonly hindsight = new Hindsight();
  private preview?: Preview;
  private sliding = false;
  private retry: () => void = (): void => {};
  request: Request = { source: { id: 0, name: "", contents: new Blob() }, method: "", texts: {}, files: new Map() };

  constructor(private readonly onChoice: (request: Request) => void) {
    byId("cancel").addEventListener("click", () => this.runner.cancel());
    byId("retry").addEventListener("click", () => this.retry());
  }

  methods(): Promise<MethodChoice[]> {
    return this.runner.call((analyst) => analyst.methods());
  }

  /** Opens an example with the first of `methods` that suits it, and any `further` options. */
  openExample(dataset: Dataset, methods: string[], further: FlagTexts = {}): Promise<void> {
    return this.begin(async (isCurrent) => {
      const source = {
        id: ++this.sources,
        name: dataset.file,
        contents: await fetchExample(dataset),
        dataset: dataset.name,
      };
      for (const method of methods) {
        if (!isCurrent()) return;
        const texts = await this.runner.call((analyst) => analyst.example(method, dataset.name));
        if (!texts) continue;
        this.request = { source, method, texts: { ...texts, ...further }, files: new Map() };
        return this.rebuild();
      }
      throw new Error(`No method has an example on ${dataset.name}.`);
    });
  }

  openFile(file: File): Promise<void> {
    const source = { id: ++this.sources, name: file.name, contents: file };
    this.request = { source, method: this.request.method, texts: {}, files: new Map() };
    return this.begin(() => this.rebuild());
  }

  /** Another method on the user's own file. The columns and the way to read it carry over. */
  switchMethod(method: string): Promise<void> {
    const kept = this.fields
      .filter(({ section }) => section === "columns" || section === "read")
      .map(({ name }) => name);
    const texts = Object.fromEntries(Object.entries(this.request.texts).filter(([name]) => kept.includes(name)));
    this.request = { ...this.request, method, texts, carvingDecided: false };
    return this.begin(() => this.rebuild());
  }

  /** Runs a task in place of whatever is under way. */
  private async begin(task: (isCurrent: () => boolean) => Promise<void>): Promise<void> {
    const generation = ++this.generation;
    const isCurrent = (): boolean => generation === this.generation;
    this.retry = (): void => void this.begin(task);
    this.runner.cancel();
    showWorking();
    try {
      await task(isCurrent);
    } catch (error) {
      if (!isCurrent()) return;
      this.view.clear();
      if (error instanceof Cancelled) showEnded("cancelled", "Cancelled.");
      else showEnded("failed", (error as Error).message);
    }
  }

  private async rebuild(): Promise<void> {
    const { request } = this;
    this.slider.reset([]);
    this.onChoice(request);
    const { fields, names, preview } = await this.runner.call((analyst) => analyst.form(request));
    this.fields = fields;
    this.preview = preview;
    showForm(fields, names, request, (field): void => {
      this.hindsight.noteTyped(field, request);
      this.begin(() => (field.section === "read" || isRole(field) ? this.rebuild() : this.analyse(true)));
    });
    await this.analyse(true);
  }

  private async analyse(recentre: boolean): Promise<void> {
    // The slider may move on while this one is worked out.
    const request = { ...this.request, texts: { ...this.request.texts } };
    const answer = await this.runner.call<Finished | Refused | CarvingAdvice>((analyst) => analyst.analyse(request));
    showFieldError();
    pointAtField();
    if ("result" in answer) {
      if (recentre) this.slider.reset(this.fields, answer.result);
      this.view.show({ ...answer, result: this.hindsight.qualify(answer.result, request) });
      return showEnded("done");
    }
    this.view.clear();
    if (recentre) this.slider.reset([]);
    if ("reason" in answer) {
      this.view.ask(carvingQuestion(answer, (carve) => this.decideCarving(carve)));
      byId("result").scrollIntoView({ block: "nearest" });
      return showEnded("asking", "One choice before the run.");
    }
    if (answer.unanswered) {
      const preview = this.preview && previewTable(this.preview);
      pointAtField(answer.field, NARROW.matches ? preview : undefined);
      if (preview && !NARROW.matches) this.view.ask(preview);
      return showEnded("asking", answer.message);
    }
    showEnded("failed", showFieldError(answer) ? "No result yet: see the message in the form." : answer.message);
  }

  private decideCarving(carve: boolean): void {
    this.request.carvingDecided = true;
    if (carve) this.request.texts[SHARE_FIELD] = [String(ADVISED_SHARE)];
    this.begin(() => this.rebuild());
  }

  /** Moves that come while one is being worked out are merged, so the result keeps up with the hand. */
  private async slide(lambda: number): Promise<void> {
    const { texts } = this.request;
    texts.lambda = [String(lambda)];
    byId<HTMLInputElement>("field-lambda").value = String(lambda);
    this.hindsight.noteSlid(texts.lambda);
    if (this.sliding) return;
    this.sliding = true;
    await this.begin(async (): Promise<void> => {
      for (let shown: string[] | undefined; shown !== texts.lambda; ) {
        shown = texts.lambda;
        showWorking();
        await this.analyse(false);
      }
    });
    this.sliding = false;
  }
}
