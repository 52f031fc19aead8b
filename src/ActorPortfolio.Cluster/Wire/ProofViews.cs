using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>What operators see of a proof, whether it runs or has been stopped.</summary>
internal static class ProofViews
{
    public static TeamView Of(InterimRecord interim)
    {
        var view = new TeamView { Run = interim.Run };
        var result = interim.Result;
        double? bound = result.HasBound ? result.Bound : null;
        Fill(view, new RunStatus(result.Epochs, null, result.Evaluations, result.Value, bound, interim.Nodes));
        return view;
    }

    public static void Fill(TeamView view, RunStatus status)
    {
        view.Epoch = status.Epoch;
        view.Evaluations = status.Evaluations;
        view.Best = status.Value;
        view.ClearExpectedEpochs();
        if (status.Bound is { } bound)
        {
            view.Bound = bound;
        }

        if (status.Gap is { } gap)
        {
            view.Gap = gap;
        }

        if (status.Nodes is { } nodes)
        {
            view.Nodes = nodes;
        }
    }

    /// <summary>Null unless the run is being bounded.</summary>
    public static RunStatus? StatusOf(TeamView view)
    {
        double? bound = view.HasBound ? view.Bound : null;
        long? nodes = view.HasNodes ? view.Nodes : null;
        return bound is null && nodes is null
            ? null
            : new RunStatus(view.Epoch, null, view.Evaluations, view.Best, bound, nodes);
    }
}
