using System.Text.Json;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>An experiment's strategies, compared on the periods that they were held.</summary>
internal sealed class OverTimeSection(Grid grid, TimeComparison comparison)
{
    private const int Width = 110;

    private string Figure => comparison.Tracks ? "Tracking error" : "Sharpe ratio";

    private string Heading =>
        $"Over time: {Counted(comparison.Ranking.Count, "cell")} on the {Counted(comparison.Periods, "period")} that "
        + "they share out of sample";

    public static IEnumerable<OverTimeSection> All(ExperimentSummary summary) =>
        summary.OverTime.Select(comparison => new OverTimeSection(summary.Grid, comparison));

    public void WriteText(TextWriter output)
    {
        output.WriteLine(Heading);
        Ranking().WriteText(output);
        foreach (var line in Findings().SelectMany(finding => Wording.Lines(finding.Split(' '), " ", Width)))
        {
            output.WriteLine(line);
        }
    }

    public void AddTo(ReportPage page)
    {
        var part = ExperimentReport.Part(TimeComparison.MostTested, comparison.Ranking.Count, "cells");
        page.Section(Heading, part + "Intervals come from a block bootstrap of the periods.").Table(Ranking());
        foreach (var finding in Findings())
        {
            page.Paragraph(finding);
        }
    }

    /// <summary>Writes into an object that the caller has opened.</summary>
    public void WriteFields(Utf8JsonWriter json)
    {
        var metric = comparison.Tracks ? ComparedBy.OutOfSampleTrackingError : ComparedBy.OutOfSampleSharpe;
        json.WriteString("metric", ComparisonWording.FieldOf(metric));
        json.WriteNumber("periods", comparison.Periods);
        json.WriteNumber("trials", comparison.Trials);
        json.WriteNumber("best", comparison.Ranking[0].Cell);
        json.WriteFinite("deflatedSharpe", comparison.Deflated?.Probability);
        json.WriteFinite("sharpeByLuck", comparison.Deflated?.Hurdle);
        json.WriteFinite("probabilityOfOverfitting", comparison.Overfitting);
        json.WriteStartArray("cells");
        foreach (var ranked in comparison.Ranking)
        {
            json.WriteStartObject();
            json.WriteNumber("cell", ranked.Cell);
            json.WriteString("label", grid.Label(ranked.Cell));
            json.WriteFinite("value", ranked.Value);
            json.WriteFinite("difference", ranked.VersusBest?.Value);
            json.WriteBounds(ranked.VersusBest);
            json.WriteFinite("pValue", ranked.VersusBest?.PValue);
            json.WriteFinite("holmPValue", ranked.HolmPValue);
            json.WriteEndObject();
            json.FlushIfLarge();
        }

        json.WriteEndArray();
    }

    private Cell Show(double? value) => comparison.Tracks ? Cell.Percent(value) : Cell.Number(value, 2);

    private Table Ranking()
    {
        var table = new Table("Cell", Figure, "Less the best", "95% interval", "Holm's p");
        foreach (var ranked in comparison.Ranking.Take(TimeComparison.MostTested))
        {
            table.Add(
                grid.Label(ranked.Cell),
                Show(ranked.Value),
                Show(ranked.VersusBest?.Value),
                Intervals.Range(ranked.VersusBest, Show),
                Cell.Significant(ranked.HolmPValue, 2));
        }

        return table;
    }

    private IEnumerable<string> Findings()
    {
        if (comparison.Trials < comparison.Ranking.Count)
        {
            yield return $"Cells with the same result count once, which leaves {Counted(comparison.Trials, "trial")}.";
        }

        if (comparison.Deflated is { } deflated)
        {
            yield return $"Deflated Sharpe ratio of the best cell: {Cell.Number(deflated.Probability, 2)}. That is the "
                + $"confidence that its true ratio is above {Show(deflated.Hurdle)}, which the best of "
                + $"{Counted(comparison.Trials, "trial")} would reach by luck. The usual bar is 0.95.";
        }

        if (comparison.Overfitting is { } overfitting)
        {
            yield return $"Probability of backtest overfitting: {Cell.Percent(overfitting, 0)}. That is how often the "
                + "winner on one half of the periods is below the median on the other. Chance alone gives 50%.";
        }
    }
}
