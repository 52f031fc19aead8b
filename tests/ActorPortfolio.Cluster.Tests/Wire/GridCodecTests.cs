using ActorPortfolio.Cluster.Wire;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class GridCodecTests
{
    [Fact]
    public void Half_a_million_cells_travel_as_their_axes()
    {
        var epochs = string.Join(',', Enumerable.Range(1, 999));
        var patience = string.Join(',', Enumerable.Range(1, 500));
        var file = $$"""{ "data": ["x"], "grid": { "epochs": [null, {{epochs}}], "patience": [{{patience}}] } }""";
        var bytes = PlanCodec.Encode(Studies.Plan(file, SimulatedSource.Data));
        Assert.InRange(bytes.Length, 1, 20_000);

        var plan = PlanCodec.Decode(bytes);
        Assert.Equal(500_000, plan.RunCount);
        Assert.Equal([new("patience", "2")], plan.Cells[1].Options);
        Assert.Equal([new("epochs", "999"), new("patience", "500")], plan.Cells[499_999].Options);
        Assert.Equal(bytes, PlanCodec.Encode(plan));
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(2, 64, 0)]
    [InlineData(2, 2, 3)]
    public void A_grid_of_no_possible_size_is_refused(int values, int axes, int walks)
    {
        var axis = new AxisRecord { Option = "epochs", Values = { Enumerable.Repeat(new AxisValueRecord(), values) } };
        var grid = new GridRecord { Axes = { Enumerable.Repeat(axis, axes) }, Walks = { Enumerable.Repeat(1, walks) } };
        Assert.Throws<InputException>(() => PlanCodec.Decode(new PlanRecord { Grid = grid }.ToByteString()));
    }
}
