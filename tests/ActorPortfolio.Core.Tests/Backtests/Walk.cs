using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Backtests;

/// <summary>Runs a backtest as the command does, from options written "name=value".</summary>
internal static class Walk
{
    public static KeyValuePair<string, string>[] Options(string options) =>
        [.. options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(option => KeyValuePair.Create(option.Split('=')[0], option.Split('=')[1]))];

    public static MarketData Prices(params double[][] columns) =>
        new("prices.csv", SeriesKind.Prices, [.. "ABCDEF".Take(columns.Length).Select(letter => letter.ToString())],
            [.. columns[0].Select((_, month) => new DateOnly(2020, 1, 15).AddMonths(month))], [.. columns.SelectMany(column => column)], []);

    public static ExperimentPlan Plan(MarketData data, string options, CurrentHoldings? holdings = null)
    {
        ExperimentPlan With(ExperimentCell cell) => new()
        {
            Name = "backtest",
            Kind = ExperimentKind.Backtest,
            DataHash = "",
            Options = Options(holdings is null ? options : options + " holdings=held.csv"),
            Cells = [cell],
            Holdings = holdings is null ? [] : new Dictionary<string, CurrentHoldings> { ["held.csv"] = holdings },
        };

        var cell = new ExperimentCell([]);
        return With(BacktestCells.WithWindows(cell, With(cell).SettingsOf(0), data));
    }

    public static BacktestResult Run(MarketData data, string options, CurrentHoldings? holdings = null, int threads = 1)
    {
        var plan = Plan(data, options, holdings);
        var source = new RunSource(plan, data, threads);
        source.Validate();
        return new BacktestEvaluator(data, plan.SettingsOf(0)).Evaluate(LocalRunner.Run(plan, source, threads));
    }
}
