// Enough MPI to start ranks and share small values. Each process of `--ranks` is one rank of MPI_COMM_WORLD.
#pragma once
#include <stddef.h>
#include <stdint.h>

typedef int MPI_Comm;
typedef int MPI_Datatype;
typedef int MPI_Op;
typedef int MPI_Request;
struct MPI_Status {
    int MPI_SOURCE, MPI_TAG, MPI_ERROR;
};

#define MPI_SUCCESS 0
#define MPI_COMM_WORLD 1
#define MPI_REQUEST_NULL 0
#define MPI_MAX_PROCESSOR_NAME 256
#define MPI_ANY_SOURCE (-1)
#define MPI_ANY_TAG (-1)
#define MPI_IN_PLACE ((void*)1)
#define MPI_STATUS_IGNORE ((MPI_Status*)0)

// A datatype is the HcclDataType with the same layout, and an operation is the HcclReduceOp.
enum {
    MPI_CHAR = 0, MPI_INT8_T = 0, MPI_SHORT = 1, MPI_INT16_T = 1, MPI_INT = 2, MPI_INT32_T = 2, MPI_FLOAT = 4,
    MPI_LONG = 5, MPI_LONG_LONG = 5, MPI_LONG_LONG_INT = 5, MPI_INT64_T = 5, MPI_UNSIGNED_LONG = 6,
    MPI_UNSIGNED_LONG_LONG = 6, MPI_UINT64_T = 6, MPI_BYTE = 7, MPI_UNSIGNED_CHAR = 7, MPI_UINT8_T = 7, MPI_C_BOOL = 7,
    MPI_UNSIGNED_SHORT = 8, MPI_UINT16_T = 8, MPI_UNSIGNED = 9, MPI_UINT32_T = 9, MPI_DOUBLE = 10,
    MPI_DATATYPE_NULL = 255
};
enum { MPI_SUM, MPI_PROD, MPI_MAX, MPI_MIN, MPI_LAND, MPI_LOR, MPI_LXOR };
enum { MPI_THREAD_SINGLE, MPI_THREAD_FUNNELED, MPI_THREAD_SERIALIZED, MPI_THREAD_MULTIPLE };

extern "C" {
int MPI_Init(int* argc, char*** argv);
int MPI_Init_thread(int* argc, char*** argv, int required, int* provided);
int MPI_Initialized(int* flag);
int MPI_Finalize();
int MPI_Abort(MPI_Comm comm, int errorcode);
int MPI_Comm_rank(MPI_Comm comm, int* rank);
int MPI_Comm_size(MPI_Comm comm, int* size);
int MPI_Get_processor_name(char* name, int* resultlen);
double MPI_Wtime();

int MPI_Barrier(MPI_Comm comm);
int MPI_Bcast(void* buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm);
/// The broadcast happens in MPI_Wait.
int MPI_Ibcast(void* buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm, MPI_Request* request);
int MPI_Wait(MPI_Request* request, MPI_Status* status);
int MPI_Allreduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype, MPI_Op op, MPI_Comm comm);
int MPI_Reduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype, MPI_Op op, int root, MPI_Comm comm);
int MPI_Allgather(const void* sendbuf, int sendcount, MPI_Datatype sendtype, void* recvbuf, int recvcount,
                  MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Gather(const void* sendbuf, int sendcount, MPI_Datatype sendtype, void* recvbuf, int recvcount,
               MPI_Datatype recvtype, int root, MPI_Comm comm);
/// Buffered: it returns at once.
int MPI_Send(const void* buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm);
int MPI_Recv(void* buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm, MPI_Status* status);
}
