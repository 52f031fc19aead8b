using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>An experiment's states, as the store and the JSON spell them.</summary>
internal static class Statuses
{
    /// <summary>Never stored: it is a running experiment that no worker has started.</summary>
    public const string Queued = "queued";

    public const string Running = "running";
    public const string Paused = "paused";
    public const string Finished = "finished";
    public const string Cancelled = "cancelled";
    public const string Failed = "failed";

    public static bool IsFinal(string status) => status is Finished or Cancelled or Failed;
}

/// <summary>An experiment in the catalogue.</summary>
internal sealed record ExperimentRow(ExperimentRef Ref, string Name, int RunsTotal)
{
    /// <summary>The owner of every experiment that was given to a cluster, whichever of its nodes coordinates.</summary>
    public const string ClusterOwner = "cluster";

    public string Status { get; init; } = Statuses.Running;

    /// <summary>Who runs it: the cluster, or one embedded node.</summary>
    public string Owner { get; init; } = ClusterOwner;

    /// <summary>Set when the experiment ends; until then the journal has the count.</summary>
    public int RunsDone { get; init; }

    public int RunsFailed { get; init; }

    /// <summary>Who made the recorded runs. Only the journal knows: see <see cref="Store.CountRunsAsync"/>.</summary>
    public IReadOnlyList<ReleaseShare> Releases { get; init; } = [];

    public Footprint Footprint { get; init; } = Footprint.Unknown;

    public long Submitted { get; init; }

    /// <summary>When its owner last showed a sign of life, in Unix milliseconds.</summary>
    public long Touched { get; init; }

    /// <summary>The release that started it, or that last took it over.</summary>
    public string ProductVersion { get; init; } = ActorPortfolio.ProductVersion.Text;

    /// <summary>Only this search version computes its runs. A newer one raises it, and none lowers it.</summary>
    public int SearchVersion { get; init; } = ActorPortfolio.ProductVersion.Search;

    public string Note { get; init; } = "";

    public bool AwaitsTakeOver => !Statuses.IsFinal(Status) && SearchVersion < ActorPortfolio.ProductVersion.Search;

    public bool NeedsNewerRelease => !Statuses.IsFinal(Status) && SearchVersion > ActorPortfolio.ProductVersion.Search;

    public ExperimentStatus ToStatus() => new()
    {
        Id = Ref.Id,
        Name = Name,
        Status = Status,
        RunsDone = RunsDone,
        RunsFailed = RunsFailed,
        RunsTotal = RunsTotal,
        Submitted = Submitted,
        Note = Note,
        Halted = Status == Statuses.Paused && Note.Length > 0,
        ProductVersion = ProductVersion,
        Releases = { Releases.Select(Trailers.Encode) },
    };
}
