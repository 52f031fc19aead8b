using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

/// <summary>
/// The real program on the rows of <c>reference/mandates</c>, with their options as they are written.
/// </summary>
public class MandateReferenceTests
{
    [SharedFact]
    public void Every_optimum_of_enumeration_by_cvxopt_is_proved() => Assert.All(Rows("optima.csv", figures: 1), row =>
    {
        var result = Optimize(row);
        Assert.Equal("optimal", result.GetProperty("status").GetString());
        Assert.Equal(1, result.GetProperty("value").GetDouble() / row.Figures[0], 1e-7);
    });

    [SharedFact]
    public void PyPortfolioOpts_test_values_are_met()
    {
        Assert.All(Rows("pyportfolioopt.csv", figures: 2), row =>
        {
            var result = Optimize(row);
            Assert.Equal(row.Figures[0], result.GetProperty("expectedReturn").GetDouble(), 1e-7);
            Assert.Equal(row.Figures[1], result.GetProperty("risk").GetDouble(), 1e-7);
        });
    }

    /// <summary>The options come between the data and the figures, and may hold commas.</summary>
    private static IEnumerable<Row> Rows(string file, int figures) =>
        References.Rows($"mandates/{file}").Select(cells => new Row(
            cells[0],
            string.Join(',', cells[1..^figures]).Trim('"').Split(' '),
            Array.ConvertAll(cells[^figures..], References.Number)));

    private static JsonElement Optimize(Row row)
    {
        var data = Repository.Shared($"data/{row.Data}");
        var start = TheProgram.StartInfo(["optimize", data, "--format", "json", .. row.Options]);
        start.WorkingDirectory = Repository.Shared("reference/mandates");
        return JsonDocument.Parse(TheProgram.Run(start).Succeeded().Output).RootElement;
    }

    private sealed record Row(string Data, string[] Options, double[] Figures);
}
