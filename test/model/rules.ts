// The upload rules of docs/uploads.md, for transfers that overlap. It shares no code with the server.
//
// It is told what the server did, and notes in `departures` whatever the rules do not allow. It then follows the
// server, so that a sequence goes on and shows whether a promise breaks as well.
//
// A file is { path, content, unconfirmed }. `unconfirmed` is undefined where the rules leave it open.
// A part is a user's unfinished upload: the first bytes of its `source`, from `least` to `most` of them, since a
// running upload's last bytes may not have reached the disk.
// An upload is a client's transfer. Its `kind` is "staged" (into a part), "positioned" or "appending" (in place).

const isTransient = (code) => code >= 400 && code < 500;

export class Rules {
  departures = [];
  #files = new Set();
  #parts = new Set();
  #inPlace = new Set();
  #latestAborts = new Map();

  get contents() {
    return new Map([...this.#files].map(({ path, content }) => [path, content]));
  }

  file(path) {
    return [...this.#files].find((file) => file.path === path);
  }

  part(user, path) {
    return this.partsOf(user).find((part) => part.path === path);
  }

  partsOf(user) {
    return [...this.#parts].filter((part) => part.user === user);
  }

  /** Whether an upload has been neither taken over nor dropped. */
  isCurrent(upload) {
    const { kind, part, file, position } = upload;
    if (kind === "staged") return this.#parts.has(part) && part.upload === upload;
    const displaced = kind === "positioned" && file.content.length !== position;
    return this.#inPlace.has(upload) && this.#files.has(file) && !displaced;
  }

  /** Whether the connection's latest ABOR has left the part as it is. */
  hasAborted(connection, { abort }) {
    return abort !== undefined && this.#latestAborts.get(connection) === abort;
  }

  /** `answer` is undefined for a 550. Returns what the answer describes, for the resume that follows it. */
  sized(connection, path, answer, refused) {
    const [file, part] = [this.file(path), this.part(connection.user, path)];
    const isFiles = answer === file?.content.length;
    // A downloader would take an answer of 0 for an empty file.
    const mustRefuse = answer === 0 && Boolean(part && file?.content);
    if (refused !== mustRefuse) this.departures.push(`SIZE ${path} got ${refused ? 554 : "no 554"}.`);
    if (part && !(part.mayBeGone && part.least === 0 && isFiles && answer !== 0)) {
      this.#sizedPart(connection, part, answer);
      return { part, takeovers: part.takeovers };
    }
    this.#parts.delete(part);
    if (!isFiles) this.departures.push(`SIZE ${path} gave ${answer}, and not ${file?.content.length}.`);
    return file && { file, content: file.content, renames: file.renames };
  }

  #sizedPart(connection, part, answer) {
    const { abort, least, most, belowAnnounced } = part;
    // When the data connection closes just after ABOR, the server may see either of the two first.
    // Nor need a byte be held back from a part that ALLO shows to be short.
    const isExact = abort?.dataOpen || this.hasAborted(connection, part);
    // A connection also gets its aborted length if another has taken the part over and reached just that.
    // After a resume that added nothing, the byte that was held back may be gone.
    const mayBeExact =
      abort || belowAnnounced || (part.addedNothing && !part.upload) || this.#latestAborts.has(connection);
    const shortfalls = isExact ? [0] : mayBeExact ? [0, 1] : [1];
    const [from, to] = [Math.max(0, least - shortfalls.at(-1)), Math.max(0, most - shortfalls[0])];
    if (!(answer >= from && answer <= to)) {
      this.departures.push(`SIZE ${part.path} gave ${answer}, and not from ${from} to ${to}.`);
    } else if (answer > 0) part.least = Math.max(least, answer + shortfalls[0]);
  }

  /** A new STOR. This and the next two return the upload, if the server began it. */
  stored(user, path, source, code) {
    this.#allow(`STOR ${path}`, code, 150);
    return code === 150 ? this.#stage({ user, path, source, position: 0 }, this.#newPart(user, path)) : undefined;
  }

  /** REST and STOR, or APPE, at the answer to a SIZE that described `seen`. */
  resumed(user, path, source, position, seen, code) {
    const [file, part] = [this.file(path), this.part(user, path)];
    const same = seen.part ? seen.part === part : seen.file === file && seen.content === file.content;
    const open = seen.part
      ? seen.takeovers !== seen.part.takeovers || seen.part.mayBeGone
      : seen.renames !== seen.file.renames || part;
    // A resume at 0 sends the whole file, so it does no harm as a new STOR.
    const startsOver = seen.part && part && position === 0;
    const codes = same ? (open ? [150, 554] : [150]) : startsOver ? [150, 554] : [554];
    this.#allow(`The resume of ${path}`, code, ...codes);
    if (code !== 150) return undefined;
    const upload = { user, path, source, position };
    if (!same) return this.#stage(upload, this.#newPart(user, path));
    if (seen.part) return this.#stage(upload, part);
    for (const earlier of this.#inPlace) if (earlier.file === file && !earlier.moved) this.#inPlace.delete(earlier);
    return this.#writeInPlace({ ...upload, kind: "positioned" }, file);
  }

  /** APPE with no SIZE before it. `position` is where SIZE would point, if there is a part. */
  appended(user, path, source, position, code) {
    const [file, part] = [this.file(path), this.part(user, path)];
    // An append passes over a replacement that has ended with nothing stored.
    const mayPassOver = part?.least === 0 && !part.upload;
    this.#allow(`APPE ${path}`, code, ...(file && part ? (mayPassOver ? [150, 554] : [554]) : [150]));
    if (code !== 150) return undefined;
    if (part && !file) return this.#stage({ user, path, source, position }, part);
    this.#parts.delete(part);
    const upload = { user, path, source, position: 0, kind: "appending" };
    return this.#writeInPlace(upload, file ?? this.#publish(path, "", undefined));
  }

  /** Returns whether the bytes must now appear in a published file. */
  sent(upload, bytes) {
    const { kind, part, file, moved } = upload;
    const current = this.isCurrent(upload);
    upload.position += bytes.length;
    upload.last = undefined;
    if (!current) return void this.#inPlace.delete(upload);
    if (kind === "staged" && bytes.length > 0) part.addedNothing = false;
    if (kind === "staged") return void (part.most = Math.max(part.most, upload.position));
    upload.last = { before: file.content, bytes };
    if (!moved) file.content += bytes;
    return !moved;
  }

  /** The bytes that were last sent in place have been seen in the file. */
  landed(upload) {
    upload.last = undefined;
  }

  /** The client sent everything, closed its data connection and got `code`. */
  finished(upload, code, folder) {
    const current = this.#end(upload, folder);
    const [mayFail, maySucceed] = [!current || upload.moved, current && !(upload.moved && upload.part)];
    // After a 4xx a client would resume by itself, on the bytes of the upload that took its place.
    if (!(code === 226 ? maySucceed : mayFail && code === 550))
      this.departures.push(`${upload.path} ended with ${code}.`);
    if (upload.kind !== "staged") return;
    if (code !== 226) return void (current && this.#keep(upload));
    if (current) this.#parts.delete(upload.part);
    this.#publish(upload.path, upload.source, false);
  }

  /** `code` is the transfer's reply, if one could arrive. `abort` is `{ connection, dataOpen }` for ABOR. */
  interrupted(upload, code, folder, abort) {
    const current = this.#end(upload, folder);
    if (code && !isTransient(code) && !(code === 550 && (!current || upload.moved))) {
      this.departures.push(`${upload.path} was interrupted, and ended with ${code}.`);
    }
    if (abort) this.#latestAborts.set(abort.connection, abort);
    if (!current || upload.kind !== "staged") return;
    this.#keep(upload);
    // One whose folder was renamed may have ended before its ABOR.
    upload.part.abort = abort && (upload.moved ? {} : abort);
  }

  /** Returns whether a client that has sent everything is right to take it for a success. */
  hungUp(upload, evidence, folder) {
    const { kind, part, path, position, source, moved } = upload;
    if (!this.#end(upload, folder)) return false;
    if (kind !== "staged") return !moved;
    const [old, content] = [this.file(path), source.slice(0, position)];
    if (evidence || moved || position < upload.partLength || old?.unconfirmed === false) {
      this.#keep(upload);
      return false;
    }
    const mayHold = position === 0 || position < part.most || (old && old.unconfirmed === undefined);
    if (folder.get(path) === content) {
      this.#parts.delete(part);
      this.#publish(path, content, true);
      return true;
    }
    if (!mayHold) this.departures.push(`${path} arrived unconfirmed, and was not published.`);
    this.#keep(upload);
    return !mayHold;
  }

  crashed(upload, folder) {
    if (!this.#end(upload, folder) || upload.kind !== "staged") return;
    upload.part.upload = undefined;
    upload.part.mayBeGone = upload.part.least === 0 && !(upload.replacing && this.file(upload.part.path));
  }

  deleted(user, path, code) {
    const [file, part] = [this.file(path), this.part(user, path)];
    this.#allow(`DELE ${path}`, code, ...(file ? [250] : part?.mayBeGone ? [250, 550] : part ? [250] : [550]));
    this.#parts.delete(part);
    if (code === 250) this.#files.delete(file);
  }

  renamed(user, from, to) {
    this.#parts.delete(this.part(user, to));
    this.#files.delete(this.file(to));
    this.#move(this.file(from), to);
  }

  renamedFolder(from, to) {
    const inside = (things) => [...things].filter(({ path }) => path.startsWith(`${from}/`));
    for (const file of inside(this.#files)) this.#move(file, file.path.replace(from, to));
    for (const part of inside(this.#parts)) {
      part.path = part.path.replace(from, to);
      part.abort &&= { dataOpen: part.abort.dataOpen };
      if (!part.upload) continue;
      // The server may end this upload at any moment from now on.
      part.upload.moved = true;
      part.mayBeGone = part.least === 0;
    }
  }

  #move(file, path) {
    file.path = path;
    file.renames++;
    for (const upload of this.#inPlace) if (upload.file === file) upload.moved = true;
  }

  #allow(what, code, ...codes) {
    if (!codes.includes(code)) this.departures.push(`${what} got ${code}, and not ${codes.join(" or ")}.`);
  }

  #newPart(user, path) {
    const part = { user, path, least: 0, most: 0, takeovers: 0 };
    this.#parts.delete(this.part(user, path));
    this.#parts.add(part);
    return part;
  }

  #stage(upload, part) {
    part.takeovers++;
    part.addedNothing = upload.position > 0;
    // A resume at 0 is a new upload.
    upload.partLength = upload.position === 0 ? 0 : part.least;
    // The byte that SIZE held back is about to come again, so the server may drop it. At 0 it may start over.
    if (part.least <= upload.position + 1 || upload.position === 0) part.least = upload.position;
    part.most = Math.max(part.most, upload.position);
    Object.assign(part, { upload, source: upload.source, abort: undefined, mayBeGone: false, belowAnnounced: false });
    return Object.assign(upload, { kind: "staged", part, replacing: Boolean(this.file(upload.path)) });
  }

  #writeInPlace(upload, file) {
    upload.file = file;
    if (file.unconfirmed) file.unconfirmed = undefined;
    this.#inPlace.add(upload);
    return upload;
  }

  #publish(path, content, unconfirmed) {
    const file = { path, content, unconfirmed, renames: 0 };
    this.#files.delete(this.file(path));
    this.#files.add(file);
    return file;
  }

  /** Returns whether the upload was current to the end. */
  #end(upload, folder) {
    if (upload.last) this.#followLastWrite(upload, folder.get(upload.file.path));
    const current = this.isCurrent(upload);
    this.#inPlace.delete(upload);
    return current;
  }

  /** A writer in place may follow its renamed file, or fail. Any other must have stored all that it was sent. */
  #followLastWrite({ file, moved, last: { before, bytes } }, found) {
    if (found === file.content || !found?.startsWith(before) || !(before + bytes).startsWith(found)) return;
    if (!moved) this.departures.push(`${file.path} lacks bytes that were sent.`);
    file.content = found;
  }

  #keep({ part, position, moved, replacing, announced, source }) {
    const besideFile = Boolean(this.file(part.path));
    part.upload = undefined;
    part.belowAnnounced = announced && (moved || position < source.length);
    if (!moved) part.least = Math.max(part.least, position);
    part.mayBeGone = part.least === 0 && !(replacing && besideFile);
    if (part.most === 0 && !replacing && !besideFile) this.#parts.delete(part);
  }
}
