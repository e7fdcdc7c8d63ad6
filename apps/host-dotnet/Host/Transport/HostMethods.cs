using Google.Protobuf;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;

namespace Outrigger;

/// <summary>Binds the RPCs of host.proto by hand, so that chunks and event items can skip protobuf's objects.</summary>
internal sealed class HostMethods : IServiceMethodProvider<HostService>
{
    public const string ServiceName = "outrigger.v1.Host";

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<HostService> context)
    {
        context.AddUnaryMethod(
            new Method<DescribeRequest, DescribeResponse>(MethodType.Unary, ServiceName, "Describe", Of(DescribeRequest.Parser), Of(DescribeResponse.Parser)),
            [],
            (service, _, _) => service.Describe());
        context.AddDuplexStreamingMethod(
            new Method<RequestBatch, AttachResponse>(
                MethodType.DuplexStreaming, ServiceName, "Attach", new(OneWay, source => RequestBatch.Read(source.PayloadAsReadOnlySequence())), Of(AttachResponse.Parser)),
            [],
            (service, requests, responses, call) => service.Attach(requests, responses, call));
        context.AddServerStreamingMethod(
            new Method<SubscribeRequest, ItemBatch>(
                MethodType.ServerStreaming, ServiceName, "Subscribe", Of(SubscribeRequest.Parser), new(Write, _ => throw new NotSupportedException())),
            [],
            (service, request, responses, call) => service.Subscribe(request, responses, call));
    }

    private static Marshaller<T> Of<T>(MessageParser<T> parser)
        where T : IMessage<T> => new(
            (message, target) =>
            {
                target.SetPayloadLength(message.CalculateSize());
                message.WriteTo(target.GetBufferWriter());
                target.Complete();
            },
            source => parser.ParseFrom(source.PayloadAsReadOnlySequence()));

    private static void Write(ItemBatch batch, SerializationContext target)
    {
        target.SetPayloadLength(batch.Size);
        batch.WriteTo(target.GetBufferWriter());
        target.Complete();
    }

    private static void OneWay(RequestBatch batch, SerializationContext target) => throw new NotSupportedException();
}
