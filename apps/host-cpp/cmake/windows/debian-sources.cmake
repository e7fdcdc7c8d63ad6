# Fetches the sources of libffi, nghttp2 and protobuf from this machine's own apt mirrors. apt gets a state folder of its
# own, so this needs no root and changes nothing on the machine.
find_program(APT_GET apt-get REQUIRED)
find_program(APT_CACHE apt-cache REQUIRED)
find_program(APT_CONFIG apt-config REQUIRED)

# Copies the machine's lists of mirrors into a folder, and changes them to ask for source packages.
function(write_source_lists folder)
  execute_process(
    COMMAND ${APT_CONFIG} shell LIST Dir::Etc::SourceList/f PARTS Dir::Etc::SourceParts/d
    OUTPUT_VARIABLE places)
  string(REGEX REPLACE ".*LIST='([^']*)'.*" "\\1" main_list "${places}")
  string(REGEX REPLACE ".*PARTS='([^']*)'.*" "\\1" parts "${places}")
  file(GLOB lists "${main_list}" "${parts}/*.list" "${parts}/*.sources")
  foreach(list IN LISTS lists)
    file(READ "${list}" text)
    # apt has two formats: one line for each mirror, or one paragraph.
    string(REGEX REPLACE "\n[ \t]*deb-src[ \t][^\n]*" "" text "\n${text}")
    string(REGEX REPLACE "\n[ \t]*deb[ \t]" "\ndeb-src " text "${text}")
    string(REGEX REPLACE "\nTypes:[^\n]*" "\nTypes: deb-src" text "${text}")
    get_filename_component(name "${list}" NAME)
    file(WRITE "${folder}/${name}" "${text}")
  endforeach()
endfunction()

# Makes a state folder for apt, and reads the mirrors' indexes into it. Its settings are <folder>/apt.conf.
function(prepare_apt folder)
  file(MAKE_DIRECTORY "${folder}/sources" "${folder}/lists/partial" "${folder}/cache")
  write_source_lists("${folder}/sources")
  # The machine's hooks for `apt-get update` are cleared, since they write outside this folder.
  file(WRITE "${folder}/apt.conf"
    "#clear APT::Update;\n"
    "Dir::Etc::SourceList \"/dev/null\";\n"
    "Dir::Etc::SourceParts \"${folder}/sources\";\n"
    "Dir::State::Lists \"${folder}/lists\";\n"
    "Dir::Cache \"${folder}/cache\";\n")
  # A mirror that has no sources fails the update, and the packages may well come from another.
  execute_process(COMMAND ${APT_GET} -qq -c "${folder}/apt.conf" update)
endfunction()

# Gives the newest Debian revision of a source package that packages this upstream version.
function(find_revision result apt_settings package upstream)
  execute_process(COMMAND ${APT_CACHE} -c "${apt_settings}" showsrc --only-source ${package} OUTPUT_VARIABLE records)
  string(REGEX MATCHALL "\nVersion: ${upstream}[-+][^\n]*" versions "${records}")
  if(NOT versions)
    message(FATAL_ERROR
      "This machine's apt mirrors have no source of ${package} ${upstream}. Check that they can be reached and that "
      "they serve source packages, and that protoc is the one from the package protobuf-compiler.")
  endif()
  list(SORT versions COMPARE NATURAL)
  list(POP_BACK versions newest)
  string(REPLACE "\nVersion: " "" newest "${newest}")
  set(${result} ${newest} PARENT_SCOPE)
endfunction()

# Unpacks the three packages into <folder>/<name>-<version>, unless the folder is there.
function(fetch_debian_sources folder protobuf_version)
  file(LOCK "${folder}.lock" GUARD FUNCTION)
  if(EXISTS "${folder}")
    return()
  endif()

  message(STATUS "Fetching the sources of libffi, nghttp2 and protobuf into ${folder}")
  set(work "${folder}.partial")
  file(REMOVE_RECURSE "${work}")
  prepare_apt("${work}/apt")
  find_revision(protobuf_revision "${work}/apt/apt.conf" protobuf ${protobuf_version})
  execute_process(
    COMMAND ${APT_GET} -qq -c "${work}/apt/apt.conf" source --only-source libffi nghttp2 protobuf=${protobuf_revision}
    WORKING_DIRECTORY "${work}"
    OUTPUT_VARIABLE output ERROR_VARIABLE output RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "`apt-get source` failed. It needs the package dpkg-dev, and the mirrors.\n${output}")
  endif()
  file(GLOB archives "${work}/*_*")
  file(REMOVE_RECURSE "${work}/apt" ${archives})
  file(RENAME "${work}" "${folder}")
endfunction()
