export { BacktestScreen as default } from "@/components/backtest/backtest-screen";

export const metadata = { title: "Backtest" };
