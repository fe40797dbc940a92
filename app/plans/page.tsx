export { PlansScreen as default } from "@/components/plans/plans-screen";

export const metadata = { title: "Plans" };
