using System.Text.Json;
using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Backtests;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Statistics;
using ActorPortfolio.Validation;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>What <c>--validate</c> adds to the result of <c>optimize</c>.</summary>
/// <param name="fitted">The portfolio of the whole history.</param>
/// <param name="validation">What the same procedure earned on periods that it had not seen.</param>
internal sealed class ValidationSection(OptimizeResult fitted, ValidationResult validation)
{
    private readonly List<Figure> figures = [.. FiguresOf(fitted, validation)];

    public IReadOnlyList<string> Warnings => validation.Warnings;

    public Performance Earned => validation.OutOfSample;

    /// <summary>The figures in a line.</summary>
    public string Summary => "Validated: " + string.Join("; ", figures.Select(figure =>
        $"{figure.Label} {figure.Show(figure.Of(Earned))} ({Intervals.Range(figure.Interval, figure.Show)})")) + ".";

    private string Method =>
        $"Validated on {Counted(Earned.Returns.Length, "period")} in {Counted(validation.Results.Count, "fold")}, "
        + "each estimated and optimised without the periods that it is judged on.";

    /// <summary>The share of the folds that hold an asset on the same side.</summary>
    public double ShareChosen(Holding holding) => (double)validation.TimesChosen(holding) / validation.Results.Count;

    public Cell TimesChosen(Holding holding) => Cell.Percent(ShareChosen(holding)) with
    {
        Shown = $"{Whole(validation.TimesChosen(holding))} of {Whole(validation.Results.Count)}",
    };

    public void WriteText(TextWriter output)
    {
        output.WriteLine(Method);
        output.WriteLine();
        Comparison().WriteText(output);
        output.WriteLine();
        foreach (var verdict in LuckTests.Verdicts(validation))
        {
            output.WriteLine(verdict);
        }
    }

    public void AddTo(ReportPage page)
    {
        page.Section("What to expect", $"{Method} Weights are held constant, and pay no costs.")
            .Table(Comparison())
            .Paragraph(string.Join(' ', LuckTests.Verdicts(validation)));
        page.Subheading("Folds").Table(Folds());
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("validation");
        json.WriteNumber("folds", validation.Folds.Count);
        WriteFigures(json, Earned);
        json.WriteNumber("periods", Earned.Returns.Length);
        json.WriteNumber("purge", validation.Purge);
        json.WriteStartObject("intervals");
        foreach (var figure in figures)
        {
            json.WriteStartObject(figure.Field);
            json.WriteBounds(figure.Interval);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteStartObject("equalWeight");
        WriteFigures(json, validation.EqualWeight);
        json.WriteEndObject();
        json.WriteLuckTests(validation);
        json.WriteNumbers(
            "chosenAgain", fitted.Holdings.Select(held => KeyValuePair.Create(held.Asset, ShareChosen(held))));
        json.WriteStartArray("byFold");
        foreach (var fold in validation.Folds)
        {
            Write(json, fold);
            json.FlushIfLarge();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static IEnumerable<Figure> FiguresOf(OptimizeResult fitted, ValidationResult validation)
    {
        var intervals = validation.Intervals;
        var returns = validation.OutOfSample.Returns;
        if (validation.Paired is { } paired)
        {
            var error = intervals.TrackingError(paired.Active);
            yield return new(
                "Tracking error", "trackingError", fitted.TrackingError, of => of.Relative?.TrackingError, error);
        }

        var sharpe = intervals.Sharpe(validation.OutOfSample.Excess(returns));
        yield return new("Sharpe ratio", "sharpe", fitted.Sharpe, of => of.Sharpe, sharpe) { IsRatio = true };
        yield return new(
            "Return", "expectedReturn", fitted.ExpectedReturn, of => of.ExpectedReturn, intervals.Mean(returns));
        yield return new("Risk", "risk", fitted.Risk, of => of.Risk, intervals.Risk(returns));
    }

    private static void WriteFigures(Utf8JsonWriter json, Performance? earned)
    {
        json.WriteFinite("sharpe", earned?.Sharpe);
        json.WriteFinite("expectedReturn", earned?.ExpectedReturn);
        json.WriteFinite("risk", earned?.Risk);
        json.WriteFinite("trackingError", earned?.Relative?.TrackingError);
    }

    private static void Write(Utf8JsonWriter json, Fold fold)
    {
        json.WriteStartObject();
        json.WriteDate("from", fold.Dates?[0]);
        json.WriteDate("to", fold.Dates?[^1]);
        json.WriteNumber("firstPeriod", fold.FirstPeriod);
        json.WriteNumber("periods", fold.Periods);
        json.WriteString("status", fold.Result?.Status ?? "failed");
        json.WriteString("error", fold.Error);
        WriteFigures(json, fold.Earned);
        var holdings = fold.Result?.Holdings ?? [];
        json.WriteNumbers("weights", holdings.Select(held => KeyValuePair.Create(held.Asset, held.Weight)));
        json.WriteEndObject();
    }

    private Table Comparison()
    {
        var table = new Table("A year", "Fitted", "Validated", "95% interval", "Equal weights");
        foreach (var figure in figures)
        {
            table.Add(
                figure.Label,
                figure.Show(figure.Fitted),
                figure.Show(figure.Of(Earned)),
                Intervals.Range(figure.Interval, figure.Show),
                figure.Show(figure.Of(validation.EqualWeight)));
        }

        return table;
    }

    private Table Folds()
    {
        var table = new Table(["Held out from", "To", .. figures.Select(figure => figure.Label), "Status"]);
        foreach (var fold in validation.Folds)
        {
            table.Add(
            [
                fold.Dates is null ? Cell.Digits(fold.FirstPeriod) : Cell.Date(fold.Dates[0]),
                fold.Dates is null ? Cell.Digits(fold.FirstPeriod + fold.Periods - 1) : Cell.Date(fold.Dates[^1]),
                .. figures.Select(figure => figure.Show(fold.Earned is null ? null : figure.Of(fold.Earned))),
                fold.Result?.Status ?? "failed",
            ]);
        }

        return table;
    }

    /// <summary>A figure that is shown both as fitted and as validated.</summary>
    private sealed record Figure(
        string Label, string Field, double? Fitted, Func<Performance, double?> Of, Interval? Interval)
    {
        public bool IsRatio { get; init; }

        public Cell Show(double? value) => IsRatio ? Cell.Number(value, 2) : Cell.Percent(value);
    }
}
