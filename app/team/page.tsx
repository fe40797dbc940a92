export { TeamScreen as default } from "@/components/access/team-screen";

export const metadata = { title: "Team" };
