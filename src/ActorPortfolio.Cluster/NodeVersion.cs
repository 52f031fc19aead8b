using System.Globalization;

namespace ActorPortfolio.Cluster;

/// <summary>What nodes must share. It is part of the actor system's name, so Akka itself keeps other versions out.</summary>
/// <param name="Protocol">The version of the calls between nodes.</param>
/// <param name="Search">The version of the bits that a seed gives.</param>
internal readonly record struct NodeVersion(int Protocol, int Search)
{
    public static NodeVersion Current { get; } = new(2, ProductVersion.Search);

    public string SystemName => $"actorportfolio-{Protocol}-{Search}";

    public static NodeVersion? OfSystem(string name) =>
        name.Split('-') is ["actorportfolio", var protocol, var search]
        && int.TryParse(protocol, CultureInfo.InvariantCulture, out var first) && int.TryParse(search, CultureInfo.InvariantCulture, out var second)
            ? new NodeVersion(first, second)
            : null;

    public override string ToString() => $"protocol {Protocol} and search version {Search}";
}
