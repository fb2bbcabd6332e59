import fc from "fast-check";
import { expect, test } from "vitest";
import { admit } from "../src/backends/containers/allow-list.ts";
import { jobNameOf, labelOf } from "../src/backends/containers/names.ts";
import { shellContents, stepContents } from "../src/backends/kubernetes/containers.ts";
import { claimManifest, jobManifests } from "../src/backends/kubernetes/manifests.ts";
import { admitPodOptions } from "../src/backends/kubernetes/pod-options.ts";
import { kubernetesSettingsSchema } from "../src/backends/kubernetes/settings.ts";
import { taskOf, variables } from "./tasks.ts";

const shared = { key: "0", shared: true, path: "/harness" };
const stepOf = (changes) => ({ ...taskOf(), script: { shell: "sh", text: "true" }, ...changes });

function build(changes = {}, { settings = {}, contentsOf = stepContents, ...facts } = {}) {
  const step = stepOf(changes);
  const names = { installation: "i", defaultImage: "base", jobName: "job", stageId: "s" };
  const placement = { ...names, settings: kubernetesSettingsSchema.parse(settings), neighbours: [], now: 0, ...facts };
  const { job, secrets } = jobManifests(step, contentsOf(step, placement), placement);
  const pod = job.spec.template.spec;
  return { job, secrets, pod, container: pod.containers[0], claim: claimManifest(step, placement) };
}

test("a plain script is one container, with no Secret, claim, token or retry", () => {
  const { job, pod, secrets } = build({ deadline: 60_000 });
  expect(secrets).toEqual([]);
  expect(job.spec).toMatchObject({ backoffLimit: 0, suspend: false, activeDeadlineSeconds: 660 });
  expect(pod).toMatchObject({
    restartPolicy: "Never",
    automountServiceAccountToken: false,
    enableServiceLinks: false,
    affinity: undefined,
    containers: [{ name: "step", image: "base", args: ["sh", "-e", "-c", "true"] }],
    volumes: [{ emptyDir: {} }, { emptyDir: {} }],
  });
});

test("Kubernetes' own expansion gives back any text", () => {
  const expand = (text) => text.replace(/\$\$|\$\([^)]*\)/g, (found) => (found === "$$" ? "$" : "EXPANDED"));
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."$()A\\'") }), (text) => {
      const { container } = build({
        script: undefined,
        env: variables({ A: text }),
        container: { entrypoint: [text], args: [text] },
      });
      const script = build({ script: { shell: "sh", text } }).container.args.at(-1);
      const variable = container.env.find(({ name }) => name === "A").value;
      expect([variable, ...container.command, ...container.args, script].map(expand)).toEqual([text, text, text, text]);
    }),
  );
});

test("secret values and a registry's login are in Secrets, and the Job only names them", () => {
  const container = { image: "registry.example.com:5000/app", registry: { username: "bot", password: "pull-pass" } };
  const { job, pod, secrets } = build(
    { env: variables({ AUTH: "Bearer tok$" }, true), container },
    { settings: { imagePullSecrets: ["own"] } },
  );
  expect(JSON.stringify(job)).not.toMatch(/tok\$|pull-pass/);
  expect(job.spec.suspend).toBe(true);
  expect(Object.values(secrets[0].stringData)).toEqual(["Bearer tok$"]);
  expect(JSON.parse(secrets[1].stringData[".dockerconfigjson"]).auths).toEqual({
    "registry.example.com:5000": container.registry,
  });
  expect(pod.imagePullSecrets).toEqual([{ name: secrets[1].metadata.name }, { name: "own" }]);
});

test.each([
  ["a step", stepContents],
  ["a cache helper", shellContents],
])("%s follows its stage's platform and node", (_name, contentsOf) => {
  const { pod } = build(
    { platform: { os: "linux", arch: "arm64" }, workspace: shared },
    { contentsOf, claimNode: "n1" },
  );
  expect(pod.nodeSelector).toEqual({ "kubernetes.io/os": "linux", "kubernetes.io/arch": "arm64" });
  expect(pod.tolerations).toEqual([
    { key: "kubernetes.io/arch", operator: "Equal", value: "arm64", effect: "NoSchedule" },
  ]);
  expect(pod.affinity.podAffinity.requiredDuringSchedulingIgnoredDuringExecution).toEqual([
    { labelSelector: { matchLabels: { "switchyard/stage": "s" } }, topologyKey: "kubernetes.io/hostname" },
  ]);
  expect(JSON.stringify(pod.affinity.nodeAffinity)).toContain('"n1"');
});

test("pods on ReadWriteMany storage may spread", () => {
  const storage = { accessMode: "ReadWriteMany", class: "nfs", size: "1Gi" };
  const { pod, claim } = build({ workspace: shared }, { settings: { storage } });
  expect(pod.affinity).toBeUndefined();
  expect(claim.spec).toEqual({
    accessModes: ["ReadWriteMany"],
    storageClassName: "nfs",
    resources: { requests: { storage: "1Gi" } },
  });
});

test("a step's resources replace the operator's defaults one by one", () => {
  const resources = { requests: { cpu: 0.1, memory: "1Gi" }, limits: { memory: "2Gi" } };
  expect(build({ container: { memoryBytes: 65_536 } }, { settings: { resources } }).container.resources).toEqual({
    requests: { cpu: "0.1", memory: "64Ki" },
    limits: { memory: "64Ki" },
  });
});

test("a cached folder under the image's home is the same folder under HOME", () => {
  const { container } = build({ workspace: shared, cachedFolders: ["/root/.npm", "~/.m2", "/go/pkg/", "/"] });
  const inStage = container.volumeMounts.filter(({ name }) => name === "stage");
  expect(Object.fromEntries(inStage.map(({ mountPath, subPath }) => [mountPath, subPath]))).toEqual({
    "/harness": "workspace",
    "/switchyard/home": "home",
    "/root/.npm": "home/.npm",
    "/go/pkg": "folders/go/pkg",
  });
});

test("names and labels are valid and distinct for any text", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ minLength: 60, maxLength: 300 }));
  fc.assert(
    fc.property(text, (name) => {
      const jobOf = (stepKey) => jobNameOf("i", { runId: "r", stepKey, attempt: 1, name });
      expect(`${jobOf(name)}-xxxxx`).toMatch(/^[a-z0-9][a-z0-9-]{0,61}[a-z0-9]$/);
      expect(jobOf(name)).not.toBe(jobOf(`${name}/`));
      expect(labelOf(name)).toMatch(/^[A-Za-z0-9]([\w.-]{0,61}[A-Za-z0-9])?$/);
      expect(labelOf(`${name}/`)).not.toBe(labelOf(`${name} `));
    }),
  );
});

const allow = {
  privilegedImages: ["docker:*-dind"],
  hostPaths: ["/var/cache"],
  claims: ["*"],
  configMaps: ["ci-*"],
  privilegedPlugins: ["plugins/buildx:6", "plugins/gcr"],
};
const mounting = (volume) => ({ container: { mounts: [{ volume: { name: "v", ...volume }, target: "/v" }] } });
const admitted = (changes, image = "docker:27-dind") => admit(stepOf(changes), image, allow, "kubernetes");

test("the allow-list admits what it names", () => {
  expect(() => admitted({ container: { privileged: true } })).not.toThrow();
  for (const volume of [
    { kind: "bind", path: "/var/cache/go" },
    { kind: "claim", claim: "data" },
    { kind: "config", configMap: "ci-a" },
  ]) {
    expect(() => admitted(mounting(volume))).not.toThrow();
  }
});

test.each([
  [{ container: { privileged: true } }, "allow.privilegedImages"],
  [mounting({ kind: "bind", path: "/var/cache-other" }), "allow.hostPaths"],
  [mounting({ kind: "bind", path: "/var/cache/link/../x" }), "allow.hostPaths"],
  [mounting({ kind: "config", configMap: "aws-auth" }), "allow.configMaps"],
  [mounting({ kind: "claim", claim: "switchyard-stage-abc" }), "another stage's workspace"],
])("the allow-list refuses the rest: %#", (changes, message) => {
  expect(() => admitted(changes, "other/docker:27-dind")).toThrow(message);
});

test.each([
  ["plugins/buildx:6.1.2", {}, true],
  ["plugins/gcr:any", {}, true],
  ["plugins/buildx:60", {}, undefined],
  ["plugins/gcr:5000/other", {}, undefined],
  ["plugins/gcr", { script: { shell: "sh", text: "id" } }, undefined],
  ["plugins/gcr", { env: variables({ PATH: "/harness" }) }, undefined],
  ["plugins/gcr", { workspace: { ...shared, path: "/usr/local/bin" } }, undefined],
])("a listed plugin is privileged only while its own code runs: %#", (image, changes, privileged) => {
  const step = {
    script: undefined,
    env: variables({ PLUGIN_REPO: "a", CI: "true" }),
    workspace: shared,
    container: { image },
    ...changes,
  };
  expect(admitted(step, image).container.privileged).toBe(privileged);
});

test("a step's pod settings never replace the operator's", () => {
  const term = { topologyKey: "zone" };
  const kubernetes = {
    nodeSelector: { pool: "mine", disk: "ssd" },
    labels: { team: "mine", app: "x" },
    resources: { requests: { memory: "4Gi" } },
    securityContext: { runAsNonRoot: false, allowPrivilegeEscalation: true, readOnlyRootFilesystem: true },
    affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [term] } },
  };
  const settings = {
    nodeSelector: { pool: "ci" },
    labels: { team: "ci" },
    resources: { limits: { memory: "1Gi", cpu: 1 } },
  };
  const { job, pod, container } = build(
    { container: { kubernetes }, workspace: shared },
    { settings, isRestricted: true },
  );
  expect([pod.nodeSelector, job.spec.template.metadata.labels]).toMatchObject([
    { pool: "ci", disk: "ssd" },
    { team: "ci", app: "x" },
  ]);
  expect(pod.affinity.podAffinity.requiredDuringSchedulingIgnoredDuringExecution).toMatchObject([
    { topologyKey: "kubernetes.io/hostname" },
    term,
  ]);
  expect(container.resources).toEqual({ requests: { memory: "4Gi" }, limits: { cpu: "1" } });
  expect(container.securityContext).toEqual({
    allowPrivilegeEscalation: false,
    readOnlyRootFilesystem: true,
    capabilities: { drop: ["ALL"] },
  });
});

test.each([
  [{ tolerations: [{ operator: "Exists" }] }, "allow.podOptions"],
  [{ serviceAccountName: "admin" }, "allow.serviceAccounts"],
  [{ secrets: [{ name: "prod" }] }, "allow.secrets"],
  [{ annotations: { "switchyard/hostname": "db" } }, "cannot set switchyard/hostname"],
])("a pod setting that the operator has not allowed is refused: %#", (kubernetes, message) => {
  const settings = kubernetesSettingsSchema.parse({ allow: { podOptions: ["annotations"], secrets: ["ci-*"] } });
  expect(() => admitPodOptions(stepOf({ container: { kubernetes } }), settings)).toThrow(message);
});
