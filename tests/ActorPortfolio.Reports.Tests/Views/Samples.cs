using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Backtests;
using ActorPortfolio.Reports.Experiments;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Tests.Views;

/// <summary>Real results on a synthetic market whose tickers would be markup or formulas anywhere that forgot to escape them.</summary>
internal static class Samples
{
    public static readonly string[] Tickers = ["PE&OLES", "<b>x</b>", "[red]", "=1+1", "A_{1}^{2}", "</svg><script>1</script>", "トヨタ", "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW"];

    public static readonly MarketData Data = SyntheticMarket.Prices(Tickers.Length, periods: 120) with { Assets = Tickers, Warnings = ["<b>x</b> barely moves."] };

    public static readonly Market Market = MarketEstimator.Estimate(Data, new MarketOptions(), 1);

    public static readonly OptimizeResult Result = Optimizer.Optimize(Market, new OptimizeOptions { Objective = "variance", Algorithm = "saipo", MinAssets = Tickers.Length, MinWeight = 0.02 });

    public static PortfolioView Portfolio() => new(Result, Market);

    /// <summary>A portfolio whose only long name is this one.</summary>
    public static PortfolioView Portfolio(string name)
    {
        var data = SyntheticMarket.Prices(3, periods: 120) with { Assets = [name, "A", "B"] };
        var market = MarketEstimator.Estimate(data, new MarketOptions(), 1);
        var options = new OptimizeOptions { Objective = "variance", MaxWeight = 0.4 };
        return new PortfolioView(Optimizer.Optimize(market, options), market);
    }

    /// <summary>A portfolio of a traced team with more members than there are colours.</summary>
    public static PortfolioView Traced()
    {
        var options = new OptimizeOptions { Algorithm = "saipo", Chains = 2, Islands = 12, Epochs = 9, Trace = true };
        return new PortfolioView(Optimizer.Optimize(Market, options.With("population", "6")), Market);
    }

    public static BacktestView Backtest()
    {
        var plan = Studies.Plan(
            """{ "name": "walk", "data": "a", "options": { "objective": "variance", "window": 60, "step": 10 } }""",
            Data);
        var outcomes = Studies.Run(plan, Data).Take(plan.Cells[0].Windows).ToList();
        return new BacktestView(new BacktestEvaluator(Data, plan.SettingsOf(0)).Evaluate(outcomes));
    }

    public static FrontierView Frontier()
    {
        var plan = new ExperimentPlan { Name = "frontier", Kind = ExperimentKind.Frontier, DataHash = Data.ComputeHash(), Cells = FrontierCells.For(9) };
        return new FrontierView(Studies.Run(plan, Data), 9, () => Market);
    }

    public static ExperimentView Study(Func<RunOutcome, RunOutcome?>? change = null) => Experiment(
        """
        { "name": "<b>x</b>", "data": "a", "repetitions": 6, "options": { "marr": "-50%", "epochs": 3, "exclude": ["=1+1"] },
          "grid": { "algorithm": ["saipo", "genpo"], "objective": ["sharpe", "variance"], "max-assets": [null, 3] } }
        """,
        change);

    public static ExperimentView Experiment(string file, Func<RunOutcome, RunOutcome?>? change = null)
    {
        var plan = Studies.Plan(file, Data);
        return new ExperimentView(new ExperimentHeading("7", "finished", "0.1.0"), plan, Studies.Run(plan, Data).Select(change ?? (outcome => outcome)).OfType<RunOutcome>(), Data);
    }

    public static string Html(IResultView view)
    {
        var page = new ReportPage(view.Warnings);
        view.AddTo(page);
        return page.ToString();
    }
}
