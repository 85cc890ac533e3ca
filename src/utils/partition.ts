/** Disjoint sets that can be joined. Each is known by one of its members. */
export class Partition<Member> {
  readonly #leaders = new Map<Member, Member>();

  leaderOf(member: Member): Member {
    let leader = member;
    for (let next = this.#leaders.get(leader); next !== undefined; next = this.#leaders.get(leader)) leader = next;
    if (leader !== member) this.#leaders.set(member, leader);
    return leader;
  }

  join(a: Member, b: Member): void {
    const [first, second] = [this.leaderOf(a), this.leaderOf(b)];
    if (first !== second) this.#leaders.set(first, second);
  }
}
