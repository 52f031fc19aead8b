using System.Runtime.Serialization;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace ActorPortfolio.Cluster.Security;

/// <summary>
/// Leaves a node able to read only our messages, and Akka's gossip and singleton hand-over. Akka's strict mode still
/// reads JSON with type names, and its other serializers deploy actors, stop them, or build exceptions by name.
/// </summary>
internal static class SerializerLockdown
{
    private static readonly (string Name, int Id)[] Refused =
    [
        ("json", 1), ("proto", 2), ("daemon-create", 3), ("bytes", 4), ("akka-persistence-message", 7), ("akka-persistence-snapshot", 8),
        ("akka-pubsub", 9), ("akka-replicated-data", 11), ("akka-data-replication", 12), ("akka-sharding", 13), ("akka-cluster-client", 15),
        ("akka-misc", 16), ("primitive", 17), ("akka-system-msg", 22), ("akka-stream-ref", 30), ("reliable-delivery", 36),
    ];

    public static string Hocon { get; } = $$"""
        akka.actor {
          serializers {
            wire = "{{NameOf<WireSerializer>()}}"
            akka-containers = "{{NameOf<SelectionSerializer>()}}"
            {{string.Join('\n', Refused.Select(refused => $"{refused.Name} = \"{NameOf<RefusingSerializer>()}\""))}}
          }
          serialization-bindings {
            "{{NameOf<RequestChunk>()}}" = wire
            "{{NameOf<PullChunk>()}}" = wire
            "{{NameOf<ResponseChunk>()}}" = wire
            "{{NameOf<RunsRecorded>()}}" = wire
          }
          serialization-settings {
            {{string.Join('\n', Refused.Select(refused => $"{refused.Name}.id = {refused.Id}"))}}
          }
        }
        """;

    private static string NameOf<T>() => $"{typeof(T).FullName}, {typeof(T).Assembly.GetName().Name}";

    // Akka looks up a manifest as a type unless the serializer takes string manifests, so both of these do.
    private sealed class RefusingSerializer(ExtendedActorSystem system, Config settings) : SerializerWithStringManifest(system)
    {
        public override int Identifier { get; } = settings.GetInt("id");

        public override string Manifest(object o) => "";

        public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType().Name} is not part of the wire format.");

        public override object FromBinary(byte[] bytes, string manifest) => throw new SerializationException($"Serializer {Identifier} is switched off.");
    }

    private sealed class SelectionSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
    {
        private readonly MessageContainerSerializer inner = new(system);

        // Akka's own number, which a node without remoting cannot look up.
        public override int Identifier => 6;

        public override string Manifest(object o) => "";

        public override byte[] ToBinary(object obj) => inner.ToBinary(obj);

        public override object FromBinary(byte[] bytes, string manifest) => inner.FromBinary(bytes, typeof(ActorSelectionMessage));
    }
}
