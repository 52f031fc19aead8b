using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Reports.Traces;
using ActorPortfolio.Runs;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The result of <c>optimize</c>.</summary>
/// <param name="result">The portfolio.</param>
/// <param name="market">The assets that it was chosen from.</param>
/// <param name="orders">What to trade, where a budget was given.</param>
/// <param name="groups">The limited groups, where a file of them was given.</param>
internal sealed class PortfolioView(OptimizeResult result, Market market, IResultView? orders = null, GroupWeight[]? groups = null) : IResultView
{
    public IReadOnlyList<string> Warnings =>
        [.. result.Warnings, .. Validation?.Warnings ?? [], .. orders?.Warnings ?? []];

    /// <summary>What <c>--validate</c> found.</summary>
    public ValidationSection? Validation { get; init; }

    /// <summary>What the portfolio was chosen under. The charts need its shorts, leverage and cash.</summary>
    public OptimizeOptions Mandate { get; init; } = new();

    private ObjectiveDefinition Objective => ObjectiveTable.Find(result.Objective);

    private bool Tracks => ObjectiveTable.Tracks(result.Objective);

    /// <summary>The options that set the value apart from the figure that it is named for.</summary>
    private string[] Charges =>
    [
        .. Mandate.L2 > 0 ? ["--l2"] : Array.Empty<string>(),
        .. Mandate.TradePenalty > 0 ? ["--trade-penalty"] : Array.Empty<string>(),
        .. result.Parameters.Where(used => used is { Key: "shrinkage", Value: > 0 }).Select(_ => "--shrinkage"),
    ];

    /// <summary>Given moments cannot be validated, and are no fit to the history either.</summary>
    private string? InSample =>
        Validation is null && market.Sample?.Scope.Options is { OwnMeans: null, OwnCovariance: null }
            ? Wording.InSample(result.Market, "--validate")
            : null;

    private string Period => Wording.Period(result.Market);

    private string Gap => result.Gap switch
    {
        _ when result.Bound is null => "unknown: there is no bound",
        null when Tracks => "unknown: the only bound is an error of 0",
        null => "unknown: the only bound is 0",
        0 => $"0 (bound {Cell.Significant(result.Bound, 7)})",
        { } gap => $"at most {Wording.RoundedUp(gap)} (bound {Cell.Significant(result.Bound, 7)})",
    };

    private string Work =>
        $"{Phrases.Counted(result.Epochs, "epoch")}, {Phrases.Counted(result.Evaluations, "evaluation")}";

    private string Search =>
        $"{result.Algorithm}, seed {Cell.Digits(result.Seed)}, "
        + (result.Epochs > 0 ? $"{Work}, " : "")
        + Wording.Duration(result.Seconds)
        + result.StoppedBy switch
        {
            StopReason.Completed => "",
            StopReason.Interrupted => ", interrupted",
            var limit => $", stopped by --{ResultJson.NameOf(limit)}",
        };

    public void WriteTable(TextWriter output)
    {
        HoldingsSection.TableOf(result, Validation).WriteText(output);
        output.WriteLine();
        if (groups is not null)
        {
            LimitsSection.GroupTable(groups).WriteText(output);
            output.WriteLine();
        }

        if (result.BindingLimits.Count > 0)
        {
            LimitsSection.BindingTable(result.BindingLimits).WriteText(output);
            output.WriteLine();
        }

        Facts(lineWidth: 76).WriteText(output);
        if (TraceSection.Of(result) is { } team)
        {
            output.WriteLine();
            team.WriteText(output);
        }

        if (Validation is not null)
        {
            output.WriteLine();
            Validation.WriteText(output);
        }
        else if (InSample is { } label)
        {
            output.WriteLine();
            output.WriteLine(label);
        }

        if (orders is not null)
        {
            output.WriteLine();
            orders.WriteTable(output);
        }
    }

    public void WriteCsv(TextWriter output)
    {
        if (orders is null)
        {
            HoldingsSection.WriteCsv(output, result, Validation);
        }
        else
        {
            orders.WriteCsv(output);
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteResultFields(result with { Warnings = Warnings });
        Validation?.WriteJson(json);
        if (groups is not null)
        {
            json.WriteGroups(groups);
        }

        if (orders is not null)
        {
            json.WritePropertyName("orders");
            orders.WriteJson(json);
        }

        json.WriteEndObject();
    }

    public void AddTo(ReportPage page)
    {
        var figures = Headline();
        if (Validation is { Earned: var earned })
        {
            figures.Insert(1, Tracks
                ? ("Validated error", Cell.Percent(earned.Relative?.TrackingError))
                : ("Validated Sharpe ratio", Cell.Number(earned.Sharpe, 2)));
        }

        figures.Add(("Holdings", Cell.Whole(result.Invested.Count())));
        figures.Add(result.IsOptimal ? ("Optimum", "proved") : ("Gap to optimum", result.Gap is { } gap ? $"≤ {Wording.RoundedUp(gap)}" : "unknown"));
        page.Title(Objective.Title, Wording.Describe(result.Market), figures);
        if (InSample is { } label)
        {
            page.Paragraph(label);
        }

        Validation?.AddTo(page);
        BenchmarkSection.Add(page, result, market, Mandate.Cash);
        page.Section("Weights and shares of risk", "A holding's share of risk is its part of the portfolio's variance; a hedge has a negative one.");
        HoldingsSection.Add(page, result, Validation);
        if (groups is not null)
        {
            page.Section("Groups", "Each limited group's weight, between its limits.");
            page.Table(LimitsSection.GroupTable(groups));
        }

        if (result.BindingLimits.Count > 0)
        {
            page.Section("Binding limits", "The limits that the portfolio stands on.");
            page.Table(LimitsSection.BindingTable(result.BindingLimits));
        }

        page.Section("Among the assets", $"Figures are for a {Period}. {FreeFrontier.Describe(Mandate)}");
        var assets = AssetMap.Of(market, Mandate, result.Holdings, result.Risk);
        page.Chart(assets.Dots("This portfolio", [(result.Risk, result.ExpectedReturn)], Palette.Red, 7));
        orders?.AddTo(page);

        page.Section("Search");
        PortfolioSections.AddConvergence(page, result);
        page.Table(Facts(lineWidth: int.MaxValue));
        TraceSection.Of(result)?.AddTo(page);
    }

    private List<(string, Cell)> Headline()
    {
        if (Tracks)
        {
            return
            [
                ("Tracking error", Cell.Percent(result.TrackingError)),
                ("Beta", Cell.Number(result.Beta, 2)),
                ("Information ratio", Cell.Number(result.InformationRatio, 2)),
            ];
        }

        List<(string, Cell)> figures =
        [
            ("Sharpe ratio", Cell.Number(result.Sharpe, 2)),
            ("Expected return", Cell.Percent(result.ExpectedReturn, 1)),
            ("Risk", Cell.Percent(result.Risk, 1)),
        ];
        if (Objective.ValueFigure is null)
        {
            figures.Insert(0, (Objective.ValueName, Cell.Significant(result.Value)));
        }

        return figures;
    }

    private Table Facts(int lineWidth)
    {
        var facts = new Table();
        if (Charges is [_, ..])
        {
            var charges = Phrases.Listed(Charges);
            facts.Add("Value", $"{Cell.Significant(result.Value, 6)} ({Objective.ValueName} with {charges})");
        }
        else if (Objective.ValueFigure is null)
        {
            facts.Add(Objective.ValueName, Cell.Significant(result.Value, 6));
        }

        if (market.Benchmark is { } benchmark)
        {
            facts.Add("Tracking error", $"{Cell.Percent(result.TrackingError)} a {Period}, against {benchmark.Name}")
                .Add("Beta", Cell.Number(result.Beta))
                .Add("Information ratio", Cell.Number(result.InformationRatio));
        }

        facts.Add("Sharpe ratio", Cell.Number(result.Sharpe))
            .Add("Expected return", $"{Cell.Percent(result.ExpectedReturn)} a {Period}")
            .Add("Risk", $"{Cell.Percent(result.Risk)} a {Period}")
            .Add("Average correlation", Cell.Number(result.AverageCorrelation));
        if (result.Turnover is not null)
        {
            facts.Add("Turnover", Cell.Percent(result.Turnover));
        }

        facts.Add("Status", result.IsOptimal ? "optimal (proved)" : "feasible")
            .Add("Gap to the optimum", Gap)
            .Add("Search", Search)
            .Add("Market", Wording.Describe(result.Market));
        var label = "Parameters";
        foreach (var line in Wording.Lines(ParameterWords(), ", ", lineWidth))
        {
            facts.Add(label, line);
            label = "";
        }

        return facts;
    }

    private IEnumerable<string> ParameterWords()
    {
        for (var i = 0; i < result.Parameters.Count; i++)
        {
            var (name, value) = result.Parameters[i];
            yield return $"{name} {value.ToString(double.IsInteger(value) ? "F0" : "g6", CultureInfo.InvariantCulture)}";
        }
    }
}
