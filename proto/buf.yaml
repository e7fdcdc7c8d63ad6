version: v2
lint:
  use:
    - STANDARD
  except:
    # The service is called Host, as the process is everywhere else.
    - SERVICE_SUFFIX
breaking:
  use:
    - FILE
