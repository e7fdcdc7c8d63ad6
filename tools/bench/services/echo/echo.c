/* The floor for any bridge between processes: `add` over a bare Unix socket. Usage: echo SOCKET. Serves one client. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "bench.h"

int main(int argc, char** argv) {
  if (argc != 2) return EXIT_FAILURE;
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%s", argv[1]);
  const int listener = socket(AF_UNIX, SOCK_STREAM, 0);
  if (bind(listener, (struct sockaddr*)&address, sizeof address) != 0 || listen(listener, 1) != 0) {
    perror(argv[1]);
    return EXIT_FAILURE;
  }
  puts("ready");
  fflush(stdout);

  const int client = accept(listener, NULL, NULL);
  int32_t operands[2];
  while (recv(client, operands, sizeof operands, MSG_WAITALL) == sizeof operands) {
    const int32_t sum = add(operands[0], operands[1]);
    if (write(client, &sum, sizeof sum) != sizeof sum) return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
