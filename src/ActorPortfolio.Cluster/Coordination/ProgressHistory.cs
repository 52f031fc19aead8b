using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>An experiment's progress over time. When it is full it drops every second point, and slows down.</summary>
internal sealed class ProgressHistory
{
    private const int MostPoints = 120;

    private List<ProgressPoint> points = [];
    private long offered;
    private long stride = 1;

    public IReadOnlyList<ProgressPoint> Points => points;

    public void Offer(TimeSpan elapsed, int runsDone, double? best)
    {
        if (offered++ % stride != 0)
        {
            return;
        }

        var point = new ProgressPoint { Seconds = elapsed.TotalSeconds, RunsDone = runsDone };
        if (best is { } value)
        {
            point.Best = value;
        }

        points.Add(point);
        if (points.Count == MostPoints)
        {
            points = [.. points.Where((_, index) => index % 2 == 0)];
            stride *= 2;
        }
    }
}
