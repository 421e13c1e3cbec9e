import { createCipheriv, createDecipheriv, createSecretKey, hkdfSync, type KeyObject, randomBytes } from "node:crypto";

const SALT_BYTES = 12;
const TAG_BYTES = 16;

let unusedSalts = Buffer.alloc(0);

/** Asking the system for random bytes costs as much for a thousand salts as for a few. */
function newSalt(): Buffer {
	if (unusedSalts.length === 0) unusedSalts = randomBytes(500 * SALT_BYTES);
	const salt = unusedSalts.subarray(0, SALT_BYTES);
	unusedSalts = unusedSalts.subarray(SALT_BYTES);
	return salt;
}

/** Encrypts and authenticates short values with AES-GCM, as text that is safe in a URL or a cookie. */
export class Sealer {
	readonly #key: KeyObject;

	/** Each purpose has its own key, so what was sealed for one never opens for another. */
	constructor(secret: string, purpose: string) {
		this.#key = createSecretKey(Buffer.from(hkdfSync("sha256", Buffer.from(secret, "hex"), "", purpose, 32)));
	}

	seal(plain: string): string {
		const salt = newSalt();
		const cipher = createCipheriv("aes-256-gcm", this.#key, salt);
		return Buffer.concat([salt, cipher.update(plain), cipher.final(), cipher.getAuthTag()]).toString("base64url");
	}

	/** Returns undefined unless `sealed` is exactly what `seal` gave. */
	open(sealed: string): string | undefined {
		const bytes = Buffer.from(sealed, "base64url");
		// The decoder skips stray characters and spare bits, so different texts can give the same bytes.
		if (bytes.length < SALT_BYTES + TAG_BYTES || bytes.toString("base64url") !== sealed) return undefined;
		const decipher = createDecipheriv("aes-256-gcm", this.#key, bytes.subarray(0, SALT_BYTES));
		decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
		try {
			return Buffer.concat([decipher.update(bytes.subarray(SALT_BYTES, -TAG_BYTES)), decipher.final()]).toString();
		} catch {
			return undefined;
		}
	}
}
