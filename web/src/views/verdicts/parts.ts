// What other views may use of the verdicts.
export type { ChipUse } from './answers';
export { ChecksSection } from './checks/ChecksSection';
export { OUTCOMES } from './checks/outcomes';
export { FindingsSection } from './FindingsSection';
export { MarginsSection } from './MarginsSection';
export { PortsSection } from './ports/PortsSection';
export {
    ifCurrent,
    useChecks,
    useFindings,
    useMargins,
    useSurvey,
    useVerdicts,
    type Topic,
} from './questions';
export type { SectionProps } from './Section';
export { VerdictBadge } from './VerdictBadge';
