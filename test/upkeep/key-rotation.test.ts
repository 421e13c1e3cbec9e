import { readFileSync } from "node:fs";
import { join } from "node:path";
import { TOTP } from "otpauth";
import { expect, onTestFinished, test } from "vitest";
import { generateKey, saveSecrets } from "../../src/config/secrets.js";
import { openSite } from "../../src/site.js";
import { rotateKeys } from "../../src/upkeep/key-rotation.js";
import { smallLab } from "../support/small-lab.js";

const ways = {
	whole: (site) => rotateKeys(site.folder, site.db),
	"cut short": ({ folder, secrets }) => saveSecrets(folder, { ...secrets, key: generateKey(), old_key: secrets.key }),
};

test.for(Object.keys(ways))(
	"after a rotation that is %s, all that was sealed still opens, and no old key or token does",
	async (way) => {
		const site = smallLab();
		site.secrets.auth = { campus: { bind_password: 'a "sample"' } };
		saveSecrets(site.folder, site.secrets);
		const { ann, auth, lab } = site;
		const { username, password } = await site.connect(ann, site.reserve(ann));
		const visitor = await site.as(ann);
		const proposal = auth.secondFactors.propose();
		const { secret } = await auth.secondFactors.describe(proposal, { issuer: "", label: "" });
		auth.secondFactors.enable(ann, proposal, 0);
		lab.notices.feeds.renew(ann);
		const feed = lab.notices.feeds.keyOf(ann);

		ways[way](site);
		const after = openSite(site.folder, site.clock);
		onTestFinished(() => after.close());
		expect(readFileSync(join(site.folder, "secrets.toml"), "utf8")).not.toContain(site.secrets.key);
		expect(after.secrets).toMatchObject({ auth: site.secrets.auth, ssh_host_key: site.secrets.ssh_host_key });
		expect([after.lab.seats.forPassword(username, password).userId, after.lab.notices.feeds.keyOf(ann)]).toEqual([
			ann.id,
			feed,
		]);
		expect(
			await after.auth.secondFactors.verify(ann, new TOTP({ secret }).generate({ timestamp: site.clock.now() })),
		).toBe("app");
		expect([
			lab.seats.forPassword(username, password),
			after.auth.signIns.find(visitor.cookies.get("VCLAUTH")),
		]).toEqual([undefined, undefined]);
	},
);
