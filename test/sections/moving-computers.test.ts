import { expect, test } from "vitest";
import { addOpenMachine } from "../../src/lab/manage/open-machine.js";
import { testSite } from "../support/test-site.js";

test("booking-only computers move to a host together, and their image and reservations go along", async () => {
	const site = testSite();
	const staff = site.lab.as(site.ada);
	for (const name of ["old-1", "old-2"]) addOpenMachine(staff, { name, notes: "", prettyname: "Old image" });
	const { id } = site.lab.reservations.reserve(site.ann, 2, { start: site.clock.now() + 3_600_000 });
	site.sql("update hosts set backend = 'docker', address = '/sample.sock' where id = 1");
	const ada = await (await site.as(site.ada)).open("/computers?q=old");
	await ada.press("Move", { all: "yes" });
	expect((await ada.press("Move", { hostId: 1 })).text).toContain("Old image is reserved on these computers");
	expect((await ada.press("Move", { "source-2": "sample:1" })).text).toContain("Moved 2 computers.");
	await site.wait(60);
	expect(site.lab.seats.forOwner(site.ann, id)).toMatchObject({
		image: { kind: "container" },
		computer: { name: "old-1", hostId: 1 },
	});
});

test("a Windows image stays booking-only, and the form says so first", async () => {
	const site = testSite();
	addOpenMachine(site.lab.as(site.ada), { name: "old-1", notes: "", prettyname: "Old image" });
	site.sql("update images set os = 'Win10', os_type = 'windows' where id = 2");
	const ada = await (await site.as(site.ada)).open("/computers?q=old");
	expect((await ada.press("Move", { all: "yes" })).text).toContain("will no longer serve: Old image.");
	expect((await ada.press("Move", { hostId: 1 })).text).toContain("1 image stayed booking-only.");
	expect(site.sql("select kind from images where id = 2")).toEqual([{ kind: "booking" }]);
});
