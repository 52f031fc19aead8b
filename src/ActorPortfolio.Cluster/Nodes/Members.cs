using Akka.Actor;
using Akka.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Reads Akka's membership in the product's terms.</summary>
internal static class Members
{
    /// <summary>A coordinator's store is gossiped as a role that starts with this.</summary>
    public const string StoreRole = "store-";

    public static string Shown(this Address address) => $"{address.Host}:{address.Port}";

    public static string Shown(this MemberStatus status) => status.ToString().ToLowerInvariant();

    public static string? StoreId(this Member member) => member.Roles.FirstOrDefault(role => role.StartsWith(StoreRole, StringComparison.Ordinal))?[StoreRole.Length..];

    /// <summary>Oldest first, which is the order that they host the singleton in.</summary>
    public static List<Member> Coordinators(this ClusterEvent.CurrentClusterState state) =>
        [.. state.Members.Where(member => member.HasRole(NodeSettings.CoordinatorRole) && member.Status is MemberStatus.Up or MemberStatus.Leaving).Order(Member.AgeOrdering)];

    public static bool CanReach(this ClusterEvent.CurrentClusterState state, Member member) => state.Unreachable.All(other => other.UniqueAddress != member.UniqueAddress);

    public static InputException OtherStore(string cluster, NodeParts parts) => new(
        $"This coordinator is refused: the cluster of {cluster} uses a different store than {parts.Store?.Database.Location}. "
        + "Give all coordinators the same --store (PostgreSQL, for several machines), or start this node with --roles worker.");
}
