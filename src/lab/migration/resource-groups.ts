import { byId } from "../../collections.js";
import * as tables from "../../db/schema/index.js";
import { existing, insertAll, type Migration, uniqueNames } from "./migration.js";

const TABLE_OF = { image: tables.images, computer: tables.computers, schedule: tables.schedules };

const isKept = (type: string): type is tables.ResourceType => Object.hasOwn(TABLE_OF, type);

/** Brings the groups of images, computers and schedules, with their members and the maps between them. */
export function bringResourceGroups({ db, dump, report }: Migration): void {
	const typeName = dump.names("resourcetype");
	const [userGroup, unique] = [existing(db, tables.userGroups), uniqueNames(report, "resource group")];
	const rows = dump.rows("resourcegroup").flatMap(({ id, name, resourcetypeid, ownerusergroupid }) => {
		const type = typeName(resourcetypeid);
		if (!isKept(type)) return report.leave("Groups of management nodes, server profiles and AD domains", name);
		return [{ id, type, name: unique(name, id, type), ownerGroupId: userGroup(ownerusergroupid) }];
	});
	report.count("resource groups", insertAll(db, tables.resourceGroups, rows));

	const [groups, resources] = [byId(rows), byId(dump.rows("resource"))];
	const exists = new Map(Object.entries(TABLE_OF).map(([type, table]) => [type, existing(db, table)]));
	const members = dump.rows("resourcegroupmembers").flatMap(({ resourceid, resourcegroupid }) => {
		const [group, resource] = [groups.get(resourcegroupid), resources.get(resourceid)];
		if (!group || !resource || typeName(resource.resourcetypeid) !== group.type) return [];
		return exists.get(group.type)?.(resource.subid) ? [{ groupId: group.id, resourceId: resource.subid }] : [];
	});
	insertAll(db, tables.resourceGroupMembers, members);

	const maps = dump.rows("resourcemap").flatMap(({ resourcegroupid1, resourcegroupid2 }) => {
		const sides = [groups.get(resourcegroupid1), groups.get(resourcegroupid2)];
		const [images, computers] = ["image", "computer"].map((type) => sides.find((side) => side?.type === type));
		return images && computers ? [{ imageGroupId: images.id, computerGroupId: computers.id }] : [];
	});
	report.count("maps of images to computers", insertAll(db, tables.mappings, maps));
}
