import type { Table } from "./tables.js";

/**
 * Where the columns stand, for a dump that names none. A dash is one that is not used. Two tables had a column more
 * in VCL 2.4, so the length of a row tells which order it has.
 */
export const COLUMN_ORDERS: Record<Table, string[]> = {
	OS: ["id name prettyname type installtype - - -"],
	OSinstalltype: ["id name"],
	OStype: ["id name"],
	affiliation: ["id name - - - helpaddress - -"],
	blockComputers: ["blockTimeid computerid - -"],
	blockRequest: [
		"id name imageid numMachines groupid repeating ownerid - - - status comments",
		"id name imageid numMachines groupid repeating ownerid - - - - status comments",
	],
	blockTimes: ["id blockRequestid start end - skip"],
	blockWebDate: ["blockRequestid start end days weeknum"],
	blockWebTime: ["blockRequestid starthour startminute startmeridian endhour endminute endmeridian order"],
	computer: [
		"id stateid ownerid platformid scheduleid vmhostid - - - RAM procnumber procspeed network hostname " +
			"IPaddress - - - type provisioningid - deleted - notes - location - - - - - - - -",
	],
	connectmethodmap: ["connectmethodid OStypeid OSid imagerevisionid disabled autoprovisioned"],
	connectmethodport: ["- connectmethodid port -"],
	image: [
		"id name prettyname ownerid - platformid OSid imagemetaid minram minprocnumber minprocspeed minnetwork " +
			"maxconcurrent - deleted - - forcheckout maxinitialtime - - - description usage -",
	],
	imagemeta: ["id checkuser subimages - - - - -"],
	imagerevision: ["id imageid revision - datecreated deleted - production comments - -"],
	localauth: ["userid passhash salt - -"],
	log: ["id userid - start loaded initialend finalend wasavailable ending requestid computerid - imageid -"],
	oneclick: ["id userid imageid name duration autologin status"],
	platform: ["id name"],
	privnode: ["id parent name"],
	provisioningOSinstalltype: ["provisioningid OSinstalltypeid"],
	request: ["id stateid userid laststateid logid forimaging - - start end daterequested - checkuser"],
	reservation: ["id requestid computerid imageid imagerevisionid - - - - - -"],
	resource: ["id resourcetypeid subid"],
	resourcegroup: ["id name ownerusergroupid resourcetypeid"],
	resourcegroupmembers: ["resourceid resourcegroupid"],
	resourcemap: ["resourcegroupid1 - resourcegroupid2 -"],
	resourcepriv: ["- resourcegroupid privnodeid type"],
	resourcetype: ["id name"],
	schedule: ["id name ownerid"],
	scheduletimes: ["scheduleid start end"],
	serverrequest: ["- name - requestid fixedIP - admingroupid logingroupid -"],
	sitemaintenance: ["id start end - - reason usermessage informhoursahead allowreservations"],
	state: ["id name"],
	subimages: ["imagemetaid imageid"],
	sublog: ["- logid imageid imagerevisionid computerid - - - - - - -"],
	user: [
		"id - unityid affiliationid firstname lastname preferredname email emailnotices " +
			"- - - - - - - - - - - - - - usepublickeys sshpublickeys",
	],
	usergroup: [
		"id name affiliationid ownerid editusergroupid custom courseroll " +
			"initialmaxtime totalmaxtime maxextendtime overlapResCount",
	],
	usergroupmembers: ["userid usergroupid"],
	usergrouppriv: ["usergroupid userprivtypeid"],
	usergroupprivtype: ["id name -"],
	userpriv: ["- userid usergroupid privnodeid userprivtypeid"],
	userprivtype: ["id name"],
	vmhost: ["id computerid -", "id computerid - -"],
};
