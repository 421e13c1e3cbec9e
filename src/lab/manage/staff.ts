import { Blocks } from "../blocks/blocks.js";
import type { LabCore } from "../core.js";
import { Maintenance } from "../notices/maintenance.js";
import { Reports } from "../reports/reports.js";
import { Affiliations } from "./affiliations.js";
import { AuditTrail } from "./audit-trail.js";
import { type Actor, Authority } from "./authority.js";
import { Computers } from "./computers.js";
import { Directory } from "./directory.js";
import { Grants } from "./grants.js";
import { HostKeys } from "./host-keys.js";
import { Hosts } from "./hosts.js";
import { Images } from "./images.js";
import { Inventory } from "./inventory.js";
import { Invitations } from "./invitations.js";
import { Nodes } from "./nodes.js";
import { Oversight } from "./oversight.js";
import { ResourceGroups } from "./resource-groups.js";
import { Revisions } from "./revisions.js";
import { RosterImports } from "./roster-import.js";
import { Schedules } from "./schedules.js";
import { UserGroups } from "./user-groups.js";
import { Users } from "./users.js";

/** The lab as one person manages it. Every verb checks their rights, and writes to the audit in its own transaction. */
export class Staff {
	readonly by: Authority;
	readonly directory: Directory;
	readonly affiliations: Affiliations;
	readonly audit: AuditTrail;
	readonly computers: Computers;
	readonly grants: Grants;
	readonly hosts: Hosts;
	readonly hostKeys: HostKeys;
	readonly images: Images;
	readonly inventory: Inventory;
	readonly invitations: Invitations;
	readonly nodes: Nodes;
	readonly reservations: Oversight;
	readonly resourceGroups: ResourceGroups;
	readonly revisions: Revisions;
	readonly rosters: RosterImports;
	readonly schedules: Schedules;
	readonly userGroups: UserGroups;
	readonly users: Users;
	readonly blocks: Blocks;
	readonly maintenance: Maintenance;
	readonly reports: Reports;

	constructor(core: LabCore, actor: Actor) {
		const by = new Authority(core, actor);
		const directory = new Directory(by);
		this.by = by;
		this.directory = directory;
		this.affiliations = new Affiliations(by);
		this.audit = new AuditTrail(by);
		this.blocks = new Blocks(by, directory);
		this.maintenance = new Maintenance(by);
		this.reports = new Reports(by);
		this.computers = new Computers(by, directory);
		this.grants = new Grants(by, directory);
		this.hosts = new Hosts(by);
		this.hostKeys = new HostKeys(by);
		this.images = new Images(by, directory);
		this.inventory = new Inventory(by);
		this.nodes = new Nodes(by, directory);
		this.reservations = new Oversight(by);
		this.resourceGroups = new ResourceGroups(by, directory);
		this.revisions = new Revisions(by);
		this.schedules = new Schedules(by, directory);
		this.userGroups = new UserGroups(by, directory);
		this.users = new Users(by, directory);
		this.invitations = new Invitations(by, this.users);
		this.rosters = new RosterImports(by, this.userGroups);
	}
}
