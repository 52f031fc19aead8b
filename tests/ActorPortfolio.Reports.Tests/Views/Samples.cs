using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Experiments;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;

namespace ActorPortfolio.Reports.Tests.Views;

/// <summary>Real results on a synthetic market whose tickers would be markup or formulas anywhere that forgot to escape them.</summary>
internal static class Samples
{
    public static readonly string[] Tickers = ["PE&OLES", "<b>x</b>", "[red]", "=1+1", "A_{1}^{2}", "</svg><script>1</script>", "トヨタ", "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW"];

    public static readonly MarketData Data = SyntheticMarket.Prices(Tickers.Length, periods: 120) with { Assets = Tickers, Warnings = ["<b>x</b> barely moves."] };

    public static readonly Market Market = MarketEstimator.Estimate(Data, new MarketOptions(), 1);

    public static readonly OptimizeResult Result = Optimizer.Optimize(Market, new OptimizeOptions { Objective = "variance", Algorithm = "saipo", MinAssets = Tickers.Length, MinWeight = 0.02 });

    public static PortfolioView Portfolio() => new(Result, Market);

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
