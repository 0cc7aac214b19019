// Writes the simulated data that the installed command ships in place of examples that it may not pass on.
// Run it from the root: npx tsx scripts/simulate-stand-ins.ts
import { writeFileSync } from "node:fs";
import { createRandom, type Random } from "@selinf/numerics";

type Row = Record<string, number | string>;

function simulate(name: string, count: number, rowOf: (random: Random, i: number) => Row): void {
  const random = createRandom(1);
  const rows = Array.from({ length: count }, (_, i) => rowOf(random, i));
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  writeFileSync(`packages/datasets/data/${name}.csv`, lines.map((cells) => `${cells.join(",")}\n`).join(""));
}

function coin(random: Random, chance: number): number {
  return Number(random.uniform() < chance);
}

simulate("birthwt_simulated", 200, (random) => {
  const [age, lwt] = [18 + random.integer(20), Math.round(135 + 20 * random.normal())];
  const [smoke, ht, ui] = [0.4, 0.15, 0.2].map((chance) => coin(random, chance));
  const ptl = coin(random, 0.2) + coin(random, 0.1);
  const bwt = Math.round(3200 + 8 * (lwt - 135) - 400 * smoke - 550 * ht - 500 * ui + 500 * random.normal());
  const word = (value: number): string => (value ? "yes" : "no");
  const race = "abc"[random.integer(3)];
  return { low: word(Number(bwt < 2500)), age, lwt, race, smoke: word(smoke), ptl, ht: word(ht), ui: word(ui), bwt };
});

simulate("pbc_simulated", 300, (random, i) => {
  const round = (value: number): number => Number(value.toFixed(1));
  const [age, bili, albumin] = [50 + 10 * random.normal(), 1 + 6 * random.uniform(), 3.5 + 0.4 * random.normal()].map(
    round,
  );
  const [trt, edema, spiders] = [0.5, 0.2, 0.3].map((chance) => coin(random, chance));
  const [platelet, protime] = [Math.round(260 + 60 * random.normal()), round(10.7 + random.normal())];
  const hazard = Math.exp(0.04 * (age - 50) + 0.25 * (bili - 4) - (albumin - 3.5) + 0.8 * edema) / 3500;
  const [death, end] = [-Math.log(1 - random.uniform()) / hazard, 1000 + 3500 * random.uniform()];
  const outcome = { time: Math.ceil(Math.min(death, end)), status: death < end ? 2 : 0 };
  return { id: i + 1, ...outcome, trt, age, spiders, edema, bili, albumin, platelet, protime };
});

simulate("nile_simulated", 100, (random, i) => ({
  year: i + 1,
  flow: Math.round((i < 30 ? 1100 : 800) + 120 * random.normal()),
}));

// Stage 2 recruits from the group whose risk ratio was lowest in stage 1, as the example's design says.
const GROUPS: string[] = ["<60", "60-69", "70-79", "80+"];
const trial: Row[] = [];
simulate("enrichment_simulated", 10, (random, i) => {
  const riskRatio = (k: number): number => Number(trial[2 * k + 1].events) / Number(trial[2 * k].events);
  const group = i < 8 ? i >> 1 : [0, 1, 2, 3].reduce((best, k) => (riskRatio(k) < riskRatio(best) ? k : best));
  const [treated, units] = [i % 2, i < 8 ? 200 : 100];
  const risk = treated && group === 3 ? 0.07 : 0.15;
  const events = Array.from({ length: units }, () => coin(random, risk)).reduce((sum, event) => sum + event);
  trial.push({ stage: i < 8 ? 1 : 2, age_group: GROUPS[group], treated, events, units });
  return trial[i];
});
