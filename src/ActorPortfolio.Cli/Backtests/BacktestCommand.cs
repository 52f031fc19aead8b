using ActorPortfolio.Backtests;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Backtests;

namespace ActorPortfolio.Cli.Backtests;

internal static class BacktestCommand
{
    public static ProductCommand Create() =>
        new ProductCommand("backtest", "Walk a strategy forward through the data, beside equal weights.", "backtest prices.csv --window 252 --step 21 --max-assets 10 --cost 0.1%")
            .WithData().WithFormat().WithReport().WithThreads().AddClientOptions()
            .WithOptions(OptionGroup.Backtest, OptionGroup.Trading)
            .WithOptions(OptionGroup.Reading, OptionGroup.Market, OptionGroup.Model, OptionGroup.Limits, OptionGroup.Search, OptionGroup.Paper)
            .Runs(Run);

    private static int Run(Invocation call)
    {
        var settings = call.ReadMandate();
        var data = call.ReadData();
        var schedule = new BacktestSchedule(data, settings);
        BacktestCells.RefuseIdleBorrowCost([settings]);
        var cell = BacktestCells.WithWindows(new ExperimentCell([]), settings, schedule);
        var plan = Plans.Create(call, ExperimentKind.Backtest, data, [cell]);
        var source = new RunSource(plan, data, call.Threads) { Schedule = schedule };

        // After an interruption, the windows beyond the first one that is missing have no wealth to start from.
        var outcomes = Plans.Run(call, plan, data, "windows", source)
            .TakeWhile((outcome, window) => outcome.Run == window)
            .ToList();
        if (outcomes.Count == 0)
        {
            Terminal.Note("Interrupted before the first window was done.");
            return ExitCode.Interrupted;
        }

        return call.Print(new BacktestView(new BacktestEvaluator(schedule).Evaluate(outcomes)));
    }
}
