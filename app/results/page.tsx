export { ResultsScreen as default } from "@/components/results/results-screen";

export const metadata = { title: "Results" };
