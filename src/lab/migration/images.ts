import { byId, groupBy } from "../../collections.js";
import { type ConnectMethod, imageRevisions, images, oneClicks, users } from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import { plainText } from "../../importers/vcl/text.js";
import { existing, insertAll, type Migration, uniqueNames } from "./migration.js";
import type { Platforms } from "./platforms.js";
import type { StagedDump } from "./staged-dump.js";

const RDP_PORT = 3389;

/** VCL's images, without the one that stands for an empty computer. */
export function imagesIn(dump: StagedDump): Row<"image">[] {
	return dump.rows("image").filter(({ name }) => name !== "noimage");
}

/** Brings the images as booking-only ones, with their revisions and users' one-click choices of them. */
export function bringImages(migration: Migration, platforms: Platforms): void {
	const { db, dump, report, now } = migration;
	const all = imagesIn(dump);
	const ids = new Set(all.map(({ id }) => id));
	const [systems, metas] = [byId(dump.rows("OS")), byId(dump.rows("imagemeta"))];
	const parts = groupBy(
		dump.rows("subimages"),
		(row) => row.imagemetaid,
		(row) => row.imageid,
	);
	const revisions = groupBy(dump.rows("imagerevision"), (row) => row.imageid);
	const [user, methodsOf] = [existing(db, users), connectMethodReader(dump)];
	const [uniqueName, uniqueTitle] = [uniqueNames(report, "image"), uniqueNames(report, "image")];

	const rows = all.map((image): typeof images.$inferInsert => {
		const [system, meta] = [systems.get(image.OSid ?? 0), metas.get(image.imagemetaid ?? 0)];
		return {
			id: image.id,
			name: uniqueName(image.name, image.id),
			prettyname: uniqueTitle(image.prettyname || image.name, image.id),
			description: plainText(image.description),
			usageNotes: plainText(image.usage),
			icon: system?.type === "windows" || system?.type === "osx" ? "computer" : "terminal",
			...(system && { os: system.prettyname, osName: system.name, osType: system.type }),
			kind: "booking",
			platform: platforms.ofImage(image),
			minCores: image.minprocnumber,
			minMemoryMb: image.minram,
			minSpeedMhz: image.minprocspeed,
			minNetworkMbps: image.minnetwork,
			connectMethods: methodsOf(system, productionOf(revisions.get(image.id) ?? [])),
			partIds: meta?.subimages ? (parts.get(meta.id) ?? []).filter((id) => ids.has(id)) : [],
			unattended: meta?.checkuser === 0,
			maxConcurrent: image.maxconcurrent || null,
			maxMinutes: image.maxinitialtime || null,
			reservable: image.forcheckout !== 0,
			ownerId: user(image.ownerid),
			deletedAt: image.deleted ? now : null,
		};
	});
	insertAll(db, images, rows);
	report.count("images", all.filter(({ deleted }) => !deleted).length);
	report.count("deleted images", all.filter(({ deleted }) => deleted).length);
	if (all.length < dump.rows("image").length) report.leave("The image that stands for an empty computer", "noimage");
	bringRevisions(migration, all, revisions);
	bringOneClicks(migration);
}

/** The one that is marked or, failing that, the newest. */
function productionOf(revisions: Row<"imagerevision">[]): Row<"imagerevision"> | undefined {
	return revisions.toSorted(
		(a, b) => b.production - a.production || a.deleted - b.deleted || b.revision - a.revision,
	)[0];
}

function bringRevisions(migration: Migration, all: Row<"image">[], byImage: Map<number, Row<"imagerevision">[]>): void {
	const { db, report, now, instant } = migration;
	const rows = all.flatMap(({ id: imageId, name }) => {
		const revisions = byImage.get(imageId) ?? [];
		const production = productionOf(revisions);
		const others = revisions.filter((one) => one !== production);
		for (const { deleted, revision } of others) if (deleted) report.leave("Deleted revisions", `${name} ${revision}`);
		return [...(production ? [production] : []), ...others.filter(({ deleted }) => !deleted)].map((one) => ({
			id: one.id,
			imageId,
			number: one.revision,
			production: one === production,
			comment: plainText(one.comments),
			createdAt: instant(one.datecreated) ?? now,
		}));
	});
	report.count("revisions", insertAll(db, imageRevisions, rows));

	const bare = all.filter(({ id }) => !byImage.has(id));
	insertAll(
		db,
		imageRevisions,
		bare.map(({ id }) => ({ imageId: id, number: 1, production: true, createdAt: now })),
	);
	for (const { name } of bare) report.note("added", "A first revision, for images that had none", name);
}

/** VCL's methods are free-form. What tells them apart for Carrel is the port. */
function connectMethodReader(
	dump: StagedDump,
): (system?: Row<"OS">, revision?: Row<"imagerevision">) => ConnectMethod[] {
	const typeName = dump.names("OStype");
	const remote = dump.rows("connectmethodport").filter(({ port }) => port === RDP_PORT);
	const maps = dump
		.rows("connectmethodmap")
		.filter((map) => map.autoprovisioned === null && remote.some((one) => one.connectmethodid === map.connectmethodid));
	return (system, revision) => {
		const theirs = maps.filter(
			(map) =>
				typeName(map.OStypeid) === system?.type || map.OSid === system?.id || map.imagerevisionid === revision?.id,
		);
		const off = theirs.filter(({ disabled }) => disabled).map((map) => map.connectmethodid);
		return theirs.some((map) => !off.includes(map.connectmethodid)) ? ["ssh", "rdp"] : ["ssh", "terminal"];
	};
}

function bringOneClicks({ db, dump, report }: Migration): void {
	const [user, image] = [existing(db, users), existing(db, images)];
	const rows = dump.rows("oneclick").flatMap(({ id, userid, imageid, name, duration, autologin, status }) => {
		if (!status || !user(userid) || !image(imageid)) return report.leave("Deleted one-click choices", name);
		return [{ id, userId: userid, imageId: imageid, name, minutes: duration, autoLogin: autologin !== 0 }];
	});
	report.count("one-click choices", insertAll(db, oneClicks, rows));
}
