using System.Text.Json;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Tests.Views;

public class RunsViewTests
{
    private const string Study = """
        { "name": "runs", "data": "a", "repetitions": 2, "options": { "objective": "variance", "step": 30 },
          "grid": { "algorithm": ["genpo", "auto"], "epochs": [null, 2], "window": [60, 90] } }
        """;

    [Fact]
    public void Every_run_is_a_record_under_distinct_names_and_a_failed_one_keeps_its_place()
    {
        var view = Samples.Experiment(Study, run => run.Run == 1 ? new RunOutcome(1, null, "=no, room", []) : run);
        var records = JsonElement.Parse(ResultWriter.ToText(view.ByRun(), OutputFormat.Json)).EnumerateArray().ToList();
        var lines = ResultWriter.ToText(view.ByRun(), OutputFormat.Csv).TrimEnd().Split('\n');

        // Four searches, twice each, over two windows and over one.
        Assert.Equal(Enumerable.Range(0, 24), records.Select(record => record.GetProperty("run").GetInt32()));
        Assert.Equal(records[0].EnumerateObject().Select(field => field.Name), lines[0].Split(',').Distinct());
        Assert.StartsWith("run,cell,algorithm,epochs,window,repetition,windowIndex,seed,objective,status,", lines[0]);
        Assert.StartsWith("1,0,genpo,,60,0,1,1,,failed,,", lines[2]);
        Assert.EndsWith("\"'=no, room\"", lines[2]);
        Assert.Equal(JsonValueKind.Null, records[1].GetProperty("value").ValueKind);
        Assert.Equal(2, records[6].GetProperty("epochs").GetInt32());
        Assert.Equal(2, records[6].GetProperty("epochsRun").GetInt32());
    }
}
