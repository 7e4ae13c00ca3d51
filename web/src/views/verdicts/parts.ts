// What other views may use of the verdicts.
export { ChecksSection } from './ChecksSection';
export { FindingsSection } from './FindingsSection';
export { MarginsSection } from './MarginsSection';
export { PortsSection } from './PortsSection';
export { useVerdicts, type Topic } from './questions';
export type { SectionProps } from './Section';
export { VerdictBadge } from './VerdictBadge';
