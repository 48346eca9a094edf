/**
 * An operator's tiling function chooses a key by type as well as by shape, so a key's code may never run with some of
 * the declared types. The source proves a fault there only if it holds for each type.
 */
import { type Finding, placeOf, type ReportFinding } from '../finding';
import { message } from '../message';

export class KeyedFindings {
  private readonly buildsByGroup = new Map<string, Finding[][]>();

  /** Takes the findings of one build. Those of a `group` differ in their types alone. */
  addBuild(group: string): ReportFinding {
    const findings: Finding[] = [];
    this.buildsByGroup.set(group, [...(this.buildsByGroup.get(group) ?? []), findings]);
    return (finding) => void findings.push(finding);
  }

  get all(): Finding[] {
    return [...this.buildsByGroup.values()].flatMap((builds) => {
      const places = builds.map((findings) => new Set(findings.map(placeOf)));
      const isProven = (finding: Finding): boolean => places.every((each) => each.has(placeOf(finding)));
      return builds.flat().map((finding) => (isProven(finding) ? finding : asUnproven(finding)));
    });
  }
}

function asUnproven(finding: Finding): Finding {
  return {
    ...finding,
    severity: 'hint',
    message: message`${finding.message} This holds only for some of the operator's types, which its tiling function may never send here. A sweep tells.`,
  };
}
